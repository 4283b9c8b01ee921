version "4.14"

class Charm : CustomInventory
{
	States
	{
	Works:
		TNT1 A 5 { health++; }
		Stop;
	Fails:
		TNT1 A 0 { return false; }
		Stop;
	Jumps:
		TNT1 A 0 A_JumpIf(true, "Works");
		Stop;
	Stays:
		TNT1 A 0 A_JumpIf(false, "Works");
		Stop;
	Waits:
		TNT1 A 0 { return true; }
		Fail;
	}
}

class Show play
{
	static void Main()
	{
		static const String LABELS[] = { "Works", "Fails", "Jumps", "Stays", "Waits" };
		let charm = Charm(Actor.Spawn("Charm"));
		let pawn = players[0].mo;
		foreach (label : LABELS) Console.Printf("%s %d", label, charm.CallStateChain(pawn, charm.FindStateByString(label)));
		Console.Printf("%d", pawn.health);
	}
}
