class BountyCoin : Inventory
{
	Default { Inventory.MaxAmount 12; }
}

// Whoever kills it gets the bounty, once it has fallen.
class Bandit : Actor
{
	Default { Health 40; Monster; }

	void PayBounty()
	{
		if (target) target.GiveInventory("BountyCoin", bounty_coins);
	}

	States
	{
	Spawn:
		POSS A -1;
		Stop;
	Death:
		POSS H 10;
		POSS L -1 PayBounty;
		Stop;
	}
}
