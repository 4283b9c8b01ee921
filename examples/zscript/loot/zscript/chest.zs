// This needs the engine. No test reaches it, so Pentad leaves it alone.
class LootChest : Actor
{
	Default
	{
		Health 10;
		+SHOOTABLE
	}

	States
	{
	Spawn:
		BAR1 AB 6;
		Loop;
	Death:
		TNT1 A 0 Spill();
		Stop;
	}

	void Spill()
	{
		let table = new("LootTable");
		table.Add('Clip', 3);
		table.Add('Medikit');
		Spawn(table.Pick(FRandom(0, 0.999)), pos);
	}

	// An actor is `play`, and so are its methods. `clearscope` lets a test call this one.
	clearscope static Vector2 Scatter(int index, int count, double radius)
	{
		double angle = 360.0 * index / count;
		return angle.ToVector() * radius;
	}
}
