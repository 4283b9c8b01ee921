version "4.12"

// The engine does not look at what kind of class is put in such an array.
class Collector : Actor
{
	Array<class<Inventory> > seen;

	void Note(Actor thing) { if (seen.Find(thing.GetClass()) == seen.Size()) seen.Push(thing.GetClass()); }
}
