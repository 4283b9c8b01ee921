version "4.15.1"
class SinglePrecision
{
	FVector3 stored;

	static void Main()
	{
		let holder = new("SinglePrecision");
		holder.stored = (0.1, 2, 3);
		holder.stored.z += 1;
		Console.Printf("%.10f %g", holder.stored.x, (holder.stored * 2) dot (0, 1, 1));
	}
}
