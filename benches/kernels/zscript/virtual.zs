version "4.14"

// Calls of a method that three classes override, in no regular order.

class Stage abstract
{
	int amount;
	abstract int Apply(int value);
}

class Add : Stage
{
	override int Apply(int value) { return value + amount; }
}

class Scale : Stage
{
	override int Apply(int value) { return value * amount % 1000003; }
}

class Fold : Stage
{
	override int Apply(int value) { return value % 65521 + amount; }
}

class VirtualKernel
{
	static int Run(int count, int rounds)
	{
		Array<Stage> steps;
		for (int i = 1; i <= count; i++)
		{
			int kind = i * i % 7 % 3;
			if (kind == 0) steps.Push(new("Add"));
			else if (kind == 1) steps.Push(new("Scale"));
			else steps.Push(new("Fold"));
			steps[i - 1].amount = i;
		}
		int value = 1;
		for (int r = 0; r < rounds; r++)
		{
			for (int i = 0; i < count; i++) value = steps[i].Apply(value);
		}
		return value;
	}

	static void Main()
	{
		Console.Printf("%d", Run(100, 100000));
	}
}
