version "4.14"

// One call with more implementations than compiled code tests for, and one with fewer.
class Shape abstract
{
	Shape inner;
	abstract int Sides();
	virtual int Depth() { return 0; }
}

class S1 : Shape { override int Sides() { return 1; } }
class S2 : Shape { override int Sides() { return 2; } }
class S3 : Shape { override int Sides() { return 3; } }
class S4 : Shape { override int Sides() { return 4; } }
class S5 : Shape { override int Sides() { return 5; } }
class S6 : Shape { override int Sides() { return 6; } }
class S7 : Shape { override int Sides() { return 7; } }
class S8 : Shape { override int Sides() { return 8; } }
class Like8 : S8 {}

class Wrapper : Shape
{
	override int Sides() { return 100 + inner.Sides(); }
	override int Depth() { return 1 + inner.Depth(); }
}

class Peek : S1
{
	override int Depth() { return inner.inner ? 20 : 10; }
}

class Program
{
	static void Main()
	{
		static const Name KINDS[] = { 'S1', 'S2', 'S3', 'S4', 'S5', 'S6', 'S7', 'S8', 'Like8', 'Wrapper', 'Peek' };
		Array<Shape> all;
		foreach (kind : KINDS)
		{
			class<Shape> type = kind;
			let made = Shape(new(type));
			made.inner = new("S3");
			all.Push(made);
		}
		int sides, depth;
		for (int pass = 0; ; pass++)
		{
			foreach (one : all)
			{
				sides += one.Sides();
				depth += one.Depth();
			}
			if (pass == 99)
			{
				Console.Printf("%d %d", sides, depth);
				all[10].inner = null;
			}
		}
	}
}
