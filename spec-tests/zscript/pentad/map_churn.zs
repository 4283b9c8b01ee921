version "4.14"

// A map agrees with a plain array through many insertions and removals.
class MapChurn
{
	static void Main()
	{
		Map<int, int> map;
		int model[97];
		int seed = 1, wrong = 0, count = 0;
		for (int step = 1; step <= 3000; step++)
		{
			seed = (seed * 1237 + 7919) % 1000003;
			int key = seed % 97;
			model[key] = seed % 3 ? step : 0;
			if (model[key]) map.Insert(key * 64, step); else map.Remove(key * 64);
			if (map.GetIfExists(step % 97 * 64) != model[step % 97]) wrong++;
		}
		foreach (value : model) count += value != 0;
		foreach (key, value : map) wrong += value != model[key / 64];
		Console.Printf("%d %d", wrong, count == map.CountUsed());
		foreach (value : map) map.Clear();
	}
}
