version "4.15.1"

// `%a` has six digits unless it is told otherwise.
// The result is derived from the engine's source, not recorded.
class FormatHexadecimalFloat
{
	static void Main()
	{
		Console.Printf("%a %.2A %.0a %a %.15a", 1.5, -255.5, 1.5, 0.0, 0.5);
	}
}
