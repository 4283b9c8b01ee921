// The mod's logic. It takes its randomness as an argument, so it needs no engine.
class LootTable
{
	private Array<Name> items;
	private Array<int> weights;
	private int total;

	void Add(Name item, int weight = 1)
	{
		if (weight <= 0) ThrowAbortException("%s needs a positive weight", item);
		items.Push(item);
		weights.Push(weight);
		total += weight;
	}

	// `roll` is from 0 up to, but not including, 1.
	Name Pick(double roll)
	{
		int rest = int(roll * total);
		for (int i = 0; i < items.Size(); i++)
		{
			rest -= weights[i];
			if (rest < 0) return items[i];
		}
		return 'None';
	}
}
