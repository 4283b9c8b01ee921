version "4.15.1"

// The generators behind `Random` and its relatives: Saito and Matsumoto's SIMD-oriented Fast Mersenne
// Twister, with the exponent 607. Its state is five blocks of four words.

Array<_Generator> _generators;

_Generator _GeneratorAt(int position, uint checksum)
{
	if (position >= _generators.Size()) _generators.Resize(position + 1);
	if (!_generators[position])
	{
		let made = new("_Generator");
		made.checksum = checksum;
		made.Seed(_Seed());
		_generators[position] = made;
	}
	return _generators[position];
}

class _Generator
{
	const SIZE = 20;

	// Of its name.
	uint checksum;
	uint words[SIZE];
	int used;

	int Between(int a, int b)
	{
		int least = min(a, b);
		uint count = max(a, b) - least + 1;
		if (count == 0) return least;
		uint above = Next() % count;
		return least + above;
	}

	double RealBetween(double a, double b)
	{
		double fraction = (Next() & 0x3FFFFFFF) / double(0x40000000);
		return b < a ? fraction * (a - b) + b : fraction * (b - a) + a;
	}

	int Difference(int mask)
	{
		int first = Next() & mask & 255;
		return first - (Next() & mask & 255);
	}

	void Seed(int seed)
	{
		for (int i = 0; i < SIZE; i++) words[i] = 0x8B8B8B8B;
		for (int i = 0; i < SIZE; i++)
		{
			uint mixed = Scrambled(words[i] ^ words[(i + 8) % SIZE] ^ words[(i + SIZE - 1) % SIZE], 1664525);
			words[(i + 8) % SIZE] += mixed;
			// The key's length goes in first, and then its two words.
			mixed += i == 0 ? 2 : i == 1 ? i + checksum : i == 2 ? i + seed : i;
			words[(i + 11) % SIZE] += mixed;
			words[i] = mixed;
		}
		for (int i = 0; i < SIZE; i++)
		{
			uint mixed = Scrambled(words[i] + words[(i + 8) % SIZE] + words[(i + SIZE - 1) % SIZE], 1566083941);
			words[(i + 8) % SIZE] ^= mixed;
			words[(i + 11) % SIZE] ^= mixed - i;
			words[i] = mixed - i;
		}
		// The period is full only if these bits have odd parity.
		uint parity = words[0] & 1 ^ words[3] & 0x5986F054;
		for (int shift = 16; shift > 0; shift /= 2) parity ^= parity >> shift;
		words[0] ^= ~parity & 1;
		used = SIZE;
	}

	static uint Scrambled(uint word, uint factor) { return (word ^ word >> 27) * factor; }

	uint Next()
	{
		if (used == SIZE)
		{
			for (int block = 0; block < SIZE; block += 4) Twist(block);
			used = 0;
		}
		return words[used++];
	}

	// Two of the terms are whole blocks shifted by three bytes, so bits cross from word to word.
	void Twist(int block)
	{
		static const uint MASKS[] = { 0xFDFF37FF, 0xEF7F3F7D, 0xFF777B7D, 0x7FF7FB2F };
		int ahead = (block + 8) % SIZE, older = (block + 12) % SIZE, newer = (block + 16) % SIZE;
		uint below = 0;
		for (int i = 0; i < 4; i++)
		{
			uint own = words[block + i], above = 0;
			if (i < 3) above = words[older + i + 1];
			words[block + i] ^= (own << 24 | below >> 8) ^ (words[ahead + i] >> 13 & MASKS[i])
				^ (words[older + i] >> 24 | above << 8) ^ words[newer + i] << 15;
			below = own;
		}
	}
}
