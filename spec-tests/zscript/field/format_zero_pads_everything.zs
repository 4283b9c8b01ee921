version "4.15.1"

// `0` pads text too, and fills the width of a hexadecimal number that has a precision.
// The result is derived from the engine's source, not recorded.
class FormatZeroPadsEverything
{
	static void Main()
	{
		Console.Printf("[%05s] [%03c] [%08.3x] [%06.5d] [%#.4o] [%.0x]", "ab", 65, 255, 1, 8, 0);
	}
}
