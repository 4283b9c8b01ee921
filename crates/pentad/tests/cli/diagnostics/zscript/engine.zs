version "4.14"

class Imp : Actor
{
	void Unreached() { A_Chase(); }
	static int Damage() { return level.time * 3; }
}

class Engine
{
	static void Main() { Console.Printf("%d", Imp.Damage()); }
}
