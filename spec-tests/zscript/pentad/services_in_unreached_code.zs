version "4.15.1"
// Code that uses `Random` is written for the engine, so its faults stop nothing unless a run reaches it.
class Unreached
{
	static void Mistyped() { int roll = "ten" .. Random(1, 6); }
	static void OfTheEngine() { SomeEngineFunction(); }
	static Object Make(class<Object> kind) { return new(kind); }
	static void Main() { Console.Printf("runs %d", Random(3, 3)); }
}
