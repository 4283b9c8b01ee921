version "4.15.1"
// A program's own declarations take the place of what the engine would bring.
struct Quat { int w; }
class Dictionary { int size; }
class OwnNames
{
	static int Random(int a, int b) { return a + b; }
	static int FindFunction() { return 7; }

	static void Main()
	{
		Quat q;
		q.w = 2;
		Console.Printf("%d %d %d %d", Random(1, 2), q.w, new("Dictionary").size, FindFunction());
	}
}
