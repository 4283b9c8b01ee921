version "4.14"

class Creature { virtual int Legs() { return 4; } }
class Wyvern : Creature { int Legs() { return 2; } }

class Types
{
	int count;

	static void Main()
	{
		String label = "level " + 3;
		label = 3;
		Creature any = new("Wyvern");
		Wyvern exact = any;
		Console.Printf("%f", ((1, 2) * (3, 4)).x + count + lable);
		Array<Vector2> path;
	}
}
