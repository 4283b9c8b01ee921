class DoomPlayer : PlayerPawn {}
class BulletPuff : Actor {}
class DoomImp : Actor { Default { Health 60; } }
class Clip : Ammo { Default { Inventory.Amount 10; Inventory.MaxAmount 200; } }
class Medikit : Health {}
class PowerStrength : Powerup {}

class ZombieMan : Actor
{
	Default { Health 20; Monster; }

	States
	{
	Spawn:
		MAN1 A 10;
		Loop;
	Missile:
		MAN1 BC 5;
		Goto Spawn;
	Pain:
		MAN1 D 5;
		Goto Spawn;
	Death:
		MAN1 E -1;
		Stop;
	XDeath:
		MAN1 F -1;
		Stop;
	}
}

class Fist : Weapon
{
	States
	{
	Ready:
	Select:
	Deselect:
	Fire:
		HAND A 1;
		Loop;
	}
}

class Pistol : Fist {}
class Shotgun : Fist {}
