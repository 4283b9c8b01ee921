version "4.14"

class Spinner : Actor
{
	States
	{
	Spin:
		TNT1 A 0;
		Loop;
	}
}

class Show play
{
	static void Main() { Actor.Spawn("Spinner").SetStateLabel("Spin"); }
}
