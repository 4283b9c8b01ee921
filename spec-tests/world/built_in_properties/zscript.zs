version "4.14"

class Bolt : Actor
{
	Color tint;
	class<Actor> next;
	property Look : tint, next;

	Default
	{
		Projectile;
		Scale 2;
		XScale 3;
		VSpeed 4;
		+LOWGRAVITY
		Tag "$BOLT";
		DamageFunction (health + 1);
		DropItem "Clip", 128, 3;
		DropItem "Medikit";
		Bolt.Look "dark blue", "Fist";
	}
}

class Quarrel : Bolt replaces DoomImp { Default { Damage 5; DropItem "Fist"; -NOGRAVITY } }
class Plain : ZombieMan abstract { Default { Skip_Super; } }

class Show play
{
	static void Describe(class<Actor> kind)
	{
		let it = Actor.Spawn(kind, replace: true);
		String drops;
		for (let item = it.GetDropItems(); item; item = item.Next) drops.AppendFormat(" %s/%d/%d", item.Name, item.Probability, item.Amount);
		Console.Printf("%s %d %d%s", it.GetClassName(), it.bNoGravity, it.GetMissileDamage(0, 2), drops);
	}

	static void Main()
	{
		let bolt = GetDefaultByType("Bolt");
		Console.Printf("%g %g %g %g %d", bolt.Scale.x, bolt.Scale.y, bolt.vel.z, bolt.Gravity, bolt.bMissile);
		Console.Printf("%s %06x %s", bolt.GetTag(), bolt.tint, bolt.next.GetClassName());
		Console.Printf("%d %d", GetDefaultByType("Plain").health, GetDefaultByType("Plain").bIsMonster);
		Describe("Bolt");
		Describe("DoomImp");
		Console.Printf("%d %d", GetDefaultByType("Token").MaxAmount, Inventory(Actor.Spawn("Token")).bUndroppable);
		Console.Printf("%d", GetDefaultByType("Walker").health);
		Actor.Spawn("Walker");
	}
}
