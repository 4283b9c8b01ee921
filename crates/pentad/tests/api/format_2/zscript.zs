version "4.14"

class Maps
{
	static void Main()
	{
		Map<int, String> names;
		Map<String, int> numbers;
		for (int i = 0; i < 100; i++)
		{
			names.Insert(i * i, "n" .. i);
			numbers.Insert("n" .. i, i * i);
		}
		names.Remove(49);
		Console.Printf("%s %d %d %d", names.Get(81), numbers.Get("n12"), names.CheckKey(49), names.CountUsed());

		String text = "  déjà vu ";
		text.StripLeftRight();
		Console.Printf("[%s] %d %d", text, text.CodePointCount(), text.CompareNoCase("DÉ"));
	}
}
