version "4.14"

class Golem : Actor
{
	Default { Health 100; Monster; PainChance 256; DamageFactor "Fire", 0.5; DamageFactor "Ice", 0; }

	States
	{
	Pain:
		GOLM A 4;
		Goto Spawn;
	Death:
		GOLM B -1;
		Stop;
	Death.Fire:
		GOLM C -1;
		Stop;
	XDeath:
		GOLM D -1;
		Stop;
	}

	override void Die(Actor source, Actor inflictor, int flags, Name means)
	{
		Console.Printf("dies of %s", means);
		Super.Die(source, inflictor, flags, means);
	}
}

class Shield : Inventory
{
	override void ModifyDamage(int damage, Name type, out int newDamage, bool passive) { if (passive) newDamage = damage - 10; }
}

class Show play
{
	static void Hit(Actor golem, int amount, Name type)
	{
		int dealt = golem.DamageMobj(null, players[0].mo, amount, type);
		Console.Printf("%d dealt, %d left", dealt, golem.health);
	}

	static void Main()
	{
		let golem = Actor.Spawn("Golem");
		Hit(golem, 30, 'None');
		Console.Printf("%d %d", golem.CurState == golem.FindState("Pain"), golem.target == players[0].mo);
		Hit(golem, 30, 'Ice');
		golem.GiveInventory("Shield", 1);
		Hit(golem, 30, 'Fire');
		Console.Printf("healed %d to %d", golem.GiveBody(500), golem.health);
		Hit(golem, 210, 'Fire');
		Console.Printf("%d %d %d", golem.CurState == golem.FindState("Death.Fire"), golem.bCorpse, golem.bShootable);
		Hit(golem, 5, 'None');

		golem = Actor.Spawn("Golem");
		Hit(golem, 201, 'Melee');
		Console.Printf("%d", golem.CurState == golem.FindState("XDeath"));
	}
}
