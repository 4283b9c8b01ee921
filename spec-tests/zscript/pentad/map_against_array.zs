version "4.14"

// Random changes to two maps, which grow and then shrink, and to an array that says what they should hold.
class Test
{
	static void Main()
	{
		Map<int, int> numbers;
		Map<String, int> texts;
		int model[600];
		int seed = 1, mistakes = 0;
		String padding = String.Format("%300d", 0);
		for (int change = 1; change <= 3600; change++)
		{
			seed = (seed * 1237 + 7919) % 1000003;
			int at = change > 3000 ? change - 3001 : seed % 600;
			String text = (at % 7 == 0 ? padding : "") .. at;
			if (numbers.GetIfExists(at << 12) != model[at] || texts.GetIfExists(text) != model[at]) mistakes++;
			model[at] = change > 3000 || seed % 7 < 2 ? 0 : change;
			if (model[at] == 0)
			{
				numbers.Remove(at << 12);
				texts.Remove(text);
			}
			else
			{
				numbers.Insert(at << 12, change);
				texts.Insert(text, change);
			}
			if (change % 199 != 0) continue;
			int sum = 0;
			foreach (value : model) sum += 2 * value;
			foreach (key, value : numbers) sum -= model[key >> 12];
			foreach (value : texts) sum -= value;
			if (sum != 0) mistakes++;
		}
		Console.Printf("%d mistakes, %d and %d left", mistakes, numbers.CountUsed(), texts.CountUsed());
	}
}
