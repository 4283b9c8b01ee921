version "4.14"

class Timer : Thinker
{
	int ticks;
	override void Tick() { ticks++; }
}

class Marker : Actor
{
	override void BeginPlay() { Console.Printf("begins at %.0f with %d", pos.x, health); }
	override void OnDestroy() { Console.Printf("ends"); }
}

class Show play
{
	static int Count(ThinkerIterator all)
	{
		int count = 0;
		foreach (each : all) count++;
		return count;
	}

	static void Main()
	{
		let timer = new("Timer");
		foreach (each : ThinkerIterator.Create("Timer")) each.Tick();
		timer.ChangeStatNum(5);
		Console.Printf("%d %d %d", timer.ticks, Count(ThinkerIterator.Create("Timer")), Count(ThinkerIterator.Create("Timer", 5)));

		let near = Actor.Spawn("Marker", (30, 40, 120)), far = Actor.Spawn("Marker", (0, 900, 0));
		let pawn = players[consoleplayer].mo;
		Console.Printf("%.0f %.0f %.0f", pawn.Distance2D(near), pawn.Distance3D(near), pawn.AngleTo(far));
		foreach (thing : BlockThingsIterator.Create(pawn, 100)) Console.Printf("%s", thing.GetClassName());

		far.ChangeTid(7);
		Console.Printf("%d", level.CreateActorIterator(7).Next() == far);
		far.GiveInventory("Clip", 500);
		Console.Printf("%d bullets, %d actors", far.CountInv("Clip"), Count(ThinkerIterator.Create()));
		far.Destroy();
		Console.Printf("%d actors on %s at %d", Count(ThinkerIterator.Create()), level.MapName, level.time);
	}
}
