version "4.15.1"

// A numbered `*` takes that argument and the next; the number may be octal.
// The result is derived from the engine's source, not recorded.
class FormatNumberedArguments
{
	static void Main()
	{
		Console.Printf("[%2$*d] [%1$y]", 0, 4, 7);
		Console.Printf("%010$d", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
	}
}
