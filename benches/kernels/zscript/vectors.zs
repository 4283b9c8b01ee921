version "4.14"

// Vector operators: a mass on a spring.

class VectorsKernel
{
	static int Run(int steps, double dt)
	{
		Vector2 position = (1, 0), velocity = (0, 0.5);
		int crossings = 0;
		for (int i = 0; i < steps; i++)
		{
			velocity = velocity + position * -dt;
			position = position + velocity * dt;
			if (position.x > position.y) crossings++;
		}
		return crossings;
	}

	static void Main()
	{
		Console.Printf("%d", Run(1000000, 0.015625));
	}
}
