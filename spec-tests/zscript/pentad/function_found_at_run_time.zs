version "4.15.1"
class Base
{
	static int Twice(int n) { return 2 * n; }
	static String Label() { return "label"; }
	virtual int Dynamic() { return 0; }
}

class Finder : Base
{
	static void Main()
	{
		static const String NAMES[] = { "twice", "Label", "Dynamic", "Absent" };
		foreach (each : NAMES)
		{
			let found = FindFunction("Finder", each);
			let typed = (Function<clearscope int(int)>)(found);
			Console.Printf("%s %d %d", each, found != null, typed ? typed.Call(4) : -1);
		}
	}
}
