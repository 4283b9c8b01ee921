class LootTests
{
	static void Expect(bool holds, String what)
	{
		if (!holds) ThrowAbortException("expected %s", what);
	}

	static void TestWeights()
	{
		let table = new("LootTable");
		table.Add('Clip', 3);
		table.Add('Medikit');
		Expect(table.Pick(0.74) == 'Clip', "three quarters to be clips");
		Expect(table.Pick(0.75) == 'Medikit', "the rest to be medikits");
	}

	static void TestEmptyTable()
	{
		Expect(new("LootTable").Pick(0.5) == 'None', "nothing");
	}

	static void TestScatter()
	{
		Expect(LootChest.Scatter(1, 4, 32) ~== (0, 32), "the second of four to go north");
	}
}
