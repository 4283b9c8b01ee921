// pentad test --engine gzdoom.pk3 examples/zscript/bounty
class BountyTests play
{
	static void ExpectCoins(int wanted)
	{
		int coins = players[0].mo.CountInv("BountyCoin");
		if (coins != wanted) ThrowAbortException("expected %d coins, found %d", wanted, coins);
	}

	// Shoots a new bandit, and lets some time pass for it.
	static void Shoot(int damage, int tics)
	{
		let bandit = Actor.Spawn("Bandit", (64, 0, 0));
		bandit.DamageMobj(null, players[0].mo, damage, 'Hitscan');
		for (int i = 0; i < tics; i++) bandit.Tick();
	}

	static void TestAWoundPaysNothing()
	{
		Shoot(39, 10);
		ExpectCoins(0);
	}

	static void TestTheBountyComesAfterTheFall()
	{
		Shoot(40, 1);
		ExpectCoins(0);
		Shoot(40, 10);
		ExpectCoins(5);
	}

	static void TestAPurseHasALimit()
	{
		CVar.FindCVar("bounty_coins").SetInt(100);
		Shoot(40, 10);
		ExpectCoins(12);
	}
}
