version "4.15.1"

// From the first misplaced option, a directive is written instead of its value.
// The result is derived from the engine's source, not recorded.
class FormatOptionsOutOfOrder
{
	static void Main()
	{
		Console.Printf("[%0-5d] [%1.2.3f] [%*5d] %d", 1, 2.0, 3, 4, 9);
		Console.Printf("[%5%] [%  d] [%.*f] %d", 1);
	}
}
