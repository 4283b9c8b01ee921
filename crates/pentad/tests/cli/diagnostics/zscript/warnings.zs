version "4.14"

class Warnings
{
	static void Main()
	{
		uint u = 4000000000u;
		int r = u % 7;
		double d = uint(-1);
		Console.Printf("%d %f", 4000000000u / 2u, -7.5 % 2);
		for (int i = 0; i < 2; i++)
		{
			int sum, set;
			set = 1;
			sum += set << 32;
		}
	}
}
