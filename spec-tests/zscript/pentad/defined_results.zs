version "4.15.1"

// Where the engine is undefined or faulty, Pentad does what the code says.
class DefinedResults
{
	uint8 narrow;

	static void Grow(out Vector3 v) { v *= 2; }

	static void Run(uint u, int least, double huge, int count)
	{
		int r = u % 7;
		Console.Printf("%d %d %d %d", r, least / -1, least % -1, 1 << count);
		uint low = huge;
		Console.Printf("%d %u %d %d", int(huge), low, int(double.nan), huge <=> 1);
	}

	static void Main()
	{
		Run(4000000000u, int.Min, 3e9, 33);
		Vector3 v = (1, 2, 3);
		Grow(v);
		Console.Printf("%s", (v - (1, 1)) .. (v, 4));
		let o = new("DefinedResults");
		Console.Printf("%d %s %d", (o.narrow = 300) + 0, "abc".Left(2), "a\0b".Length());
		for (int i = 0; i < 2; i++)
		{
			int fresh;
			Console.Printf("%d|%*s|%.20f", fresh++, 4, "ab", 0.1);
		}
		Array<class<Object>> kinds = {"Object", null};
		Console.Printf("%d %d", kinds.Find(null), double.Dig);
	}
}
