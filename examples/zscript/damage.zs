version "4.14"

// How a rocket's blast falls off with distance, worked out without starting the game.
class Blast
{
	const RADIUS = 128;

	static int Damage(Vector3 centre, Vector3 victim)
	{
		return max(0, RADIUS - int((victim - centre).Length()));
	}

	static void Main()
	{
		Map<Name, int> taken;
		taken.Insert('Imp', Damage((0, 0, 0), (30, 40, 0)));
		taken.Insert('Cacodemon', Damage((0, 0, 0), (0, 60, 80)));
		Console.Printf("Imp: %d", taken.Get('imp'));
		Console.Printf("Cacodemon: %d", taken.Get('cacodemon'));
	}
}
