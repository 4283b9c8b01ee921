version "4.14"

class Lamp : Actor
{
	int flips;

	States
	{
	Spawn:
		LAMP A 2 NoDelay { Console.Printf("first action"); }
		LAMP B 0 { flips++; }
		LAMP C 1 A_JumpIf(flips == 2, "Broken.Badly");
		Loop;
	Broken:
		LAMP D 0 A_Jump(256, 2);
		LAMP E 7;
		LAMP F 1 { Console.Printf("breaks"); }
		Stop;
	}
}

class Torch : Lamp
{
	States
	{
	Broken:
		TRCH A 3;
		Goto Super::Broken + 1;
	}
}

class Show play
{
	static void Main()
	{
		let lamp = Lamp(Actor.Spawn("Lamp"));
		lamp.PostBeginPlay();
		while (!lamp.bDestroyed)
		{
			Console.Printf("%d tics, %d flips", lamp.tics, lamp.flips);
			lamp.Tick();
		}
		let torch = Actor.Spawn("Torch");
		torch.SetStateLabel("Broken");
		let first = torch.FindState("Spawn");
		Console.Printf("%d then %d", torch.tics, torch.CurState.NextState.Tics);
		Console.Printf("%d %d", first.DistanceTo(first + 2), torch.FindState("Broken.Badly", true) == null);
		Console.Printf("%d", torch.FindStateByString("broken") == torch.CurState);
	}
}
