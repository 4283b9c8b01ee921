version "4.14"

// Counting scattered integer keys in a map.

class MapsKernel
{
	static int Run(int rounds)
	{
		Map<int, int> counts;
		int seed = 1, check = 0;
		for (int i = 1; i <= rounds; i++)
		{
			seed = (seed * 1237 + 7919) % 1000003;
			int key = seed % 5000 * 7919 + 1;
			int count = counts.GetIfExists(key) + 1;
			counts.Insert(key, count);
			check = (check + count) % 1000003;
		}
		return check;
	}

	static void Main()
	{
		Console.Printf("%d", Run(3000000));
	}
}
