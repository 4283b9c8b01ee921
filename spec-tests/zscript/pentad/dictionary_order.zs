version "4.15.1"
// A dictionary is walked in the order of the engine's own table.
class DictionaryOrder
{
	static void Main()
	{
		let squares = Dictionary.Create();
		for (int i = 0; i < 40; i++)
		{
			squares.Insert("k" .. i * i * 37, "" .. i);
			if (i % 3 == 2) squares.Remove("k" .. (i - 1) * (i - 1) * 37);
		}
		String order;
		for (let walk = DictionaryIterator.Create(squares); walk.Next();) order.AppendFormat("%s ", walk.Value());
		Console.Printf("%s", order);
	}
}
