version "4.14"

// Joining, number formatting, searching and slicing of short strings.

class StringsKernel
{
	static int Run(int rounds)
	{
		int check = 0;
		for (int i = 1; i <= rounds; i++)
		{
			String line = "item" .. i .. "=" .. i % 97 .. ";";
			int at = line.IndexOf("=");
			String value = line.Mid(at + 1);
			if (value == "7;") check += 1000;
			check = (check + at + int(value.Length())) % 1000003;
		}
		return check;
	}

	static void Main()
	{
		Console.Printf("%d", Run(1000000));
	}
}
