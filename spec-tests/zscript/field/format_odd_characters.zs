version "4.15.1"

// `%c` writes something for any number, and a zero byte ends a pattern or a string.
// The result is derived from the engine's source, not recorded.
class FormatOddCharacters
{
	static void Main()
	{
		static const int codes[] = { -23, 0xD800, 0x110000 };
		for (int i = 0; i < 3; i++)
		{
			String text = String.Format("%c", codes[i]);
			Console.Printf("%d %d", text.Length(), text.ByteAt(0));
		}
		String split = String.Format("a%cb", 0);
		Console.Printf("%d %d %d", split.Length(), String.Format("%s", split).Length(), String.Format(split).Length());
		Console.Printf("%d", String.Format("%.1200f", 0.5).Length());
	}
}
