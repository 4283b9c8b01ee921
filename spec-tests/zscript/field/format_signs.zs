version "4.15.1"

// A space wins over `+`, and both apply to `%u`.
// The result is derived from the engine's source, not recorded.
class FormatSigns
{
	static void Main()
	{
		Console.Printf("[%+ d] [% +.1f] [%+u] [% u] [%+x]", 1, 1.0, 7, 7, 7);
	}
}
