version "4.14"

class Thing { int count; Thing other; }

class Guard
{
	static void Bump(out int n) { if (n < 0) Bump(n); n++; }

	static void Main()
	{
		Array<double> all;
		all.Push(0.5);
		double x = all[0];
		int n = all.Size();
		Console.Printf("%.4f %.4f %.4f %.4f %.4f", abs(-x), ceil(x), floor(x), round(x), sqrt(x));
		Console.Printf("%.4f %.4f %.4f %.4f %.4f %.4f", exp(x), log(x), log10(x), sinh(x), cosh(x), tanh(x));
		Console.Printf("%.4f %.4f %.4f %.4f %.4f %.4f %.4f", sin(x), cos(x), tan(x), asin(x), acos(x), atan(x), atan2(x, 1));
		Console.Printf("%.4f %.4f %.4f %d %d %d %d %d", 2 / x, (x + 0.75) % x, x ** 2, ~n, n << 4, -64 >> n, n ^ 3, (n | 6) & 5);
		let thing = new("Thing");
		Bump(thing.count);
		Console.Printf("%d", thing.count);
		let holder = new("Thing");
		holder.other = thing;
		thing.Destroy();
		Console.Printf("%d", holder.other == null);
	}
}
