version "4.14"

class SmallFeatures
{
	struct Inner { int cells[2][2]; }
	Color tint;

	static int Twice(int n) { return 2 * n; }
	static Vector2, String Both() { return (1, 2), "b"; }

	static int Bucket(int n)
	{
		switch (n)
		{
		case -5: return 1;
		case 0: case 1: case 2: return 2;
		default: return 0;
		case 10: return 3;
		case 1000: return 4;
		case int.Max: return 5;
		}
	}

	static void Main()
	{
		let o = new("SmallFeatures");
		o.tint = "#102030";
		o.tint.g += 1;
		Color named = "Dark Red";
		Console.Printf("%s", o.tint .. " " .. named .. " " .. Color(300, -1, 9).r);

		Function<void> any = Twice;
		let same = (Function<clearscope int(int)>)(any);
		let other = (Function<clearscope void()>)(any);
		Console.Printf("%d %d", same.Call(4), other == null);

		.SmallFeatures.Inner inner;
		inner.cells[1][1]++;
		Vector2 first = Both();
		Console.Printf("%d %d %d", inner.cells[1][1], inner.cells[0][1], first.y);

		String buckets;
		static const int PROBES[] = {-6, -5, 1, 3, 10, 1000, int.Max};
		foreach (n : PROBES) buckets.AppendFormat("%d", Bucket(n));
		int i = 1;
		Console.Printf("%s %d %d", buckets, i, i++);

		String text = "SMALLFEATURES";
		Name late = text;
		Console.Printf("%s %.0f %.2e %.1f", late, 2.5, 1.125, 0.25);
	}
}
