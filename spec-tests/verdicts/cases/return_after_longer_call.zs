version "4.12"

// The first `return` makes the engine expect two results of the second.
class Halves
{
	static int, int Both() { return 1, 2; }

	static int First(bool isKnown)
	{
		if (!isKnown) return Both();
		return 1;
	}
}
