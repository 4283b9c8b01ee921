version "4.14"

// Compiled code copies a loop's test to its entry, with whatever jumps the test has.
class Program
{
	static int Count(int from, int to, int step)
	{
		int count;
		for (int i = from; (step > 0 && i <= to) || (step < 0 && i >= to); i += step)
		{
			if (i == 4) continue;
			count++;
		}
		return count;
	}

	static int Meet(int low, int high, bool skips)
	{
		while (low < (skips ? high - 2 : high) && high != 7)
		{
			high--;
			if (high % 2 == 0) continue;
			low++;
		}
		return 100 * low + high;
	}

	static void Main()
	{
		for (int pass = 0; pass < 3; pass++)
		{
			Console.Printf("%d %d %d %d", Count(0, 10, 2), Count(10, 0, -3), Count(5, 0, 1), Count(0, 5, 0));
			Console.Printf("%d %d %d %d", Meet(0, 6, false), Meet(0, 6, true), Meet(0, 10, false), Meet(9, 8, true));
		}
	}
}
