version "4.15.1"
class Edges
{
	static void Main()
	{
		static const String NUMBERS[] = { "0", "-0", " 0", "00", "1d3", "1.", ".5e" };
		foreach (text : NUMBERS) Console.Printf("[%s] %d %d", text, text.IsInt(), text.IsDouble());

		String odd = "\x80\xC0\x80", word = "abcabc";
		let [code, next] = odd.GetNextCodePoint(0);
		Console.Printf("%x %d %d", code, next, odd.CodePointCount());
		[code, next] = word.GetNextCodePoint(6);
		Console.Printf("%d %d", code, next);
		Console.Printf("%d %d %d", word.RightIndexOf("bc", -1), word.RightIndexOf("bc", -3), word.LastIndexOf("bc", -1));

		Array<int> some = { 1, 2, 3, 4 };
		some.Delete(2, -1);
		Console.Printf("%d", some.Size());
		some.Delete(1, -2);
		Console.Printf("%d", some.Size());
	}
}
