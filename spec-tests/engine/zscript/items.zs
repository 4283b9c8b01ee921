class Inventory : Actor
{
	Actor Owner;
	int Amount, MaxAmount;
	protected int ItemFlags;
	meta String PickupMsg;

	property Amount: Amount;
	property MaxAmount: MaxAmount;
	property PickupMessage: PickupMsg;
	flagdef AutoActivate: ItemFlags, 1;
	flagdef Undroppable: ItemFlags, 2;
	flagdef AlwaysPickup: ItemFlags, 3;
	flagdef PickupFlash: none, 8;

	Default { Inventory.Amount 1; Inventory.MaxAmount 1; }

	virtual Inventory CreateCopy(Actor other) { return self; }
	virtual void ModifyDamage(int damage, Name damageType, out int newdamage, bool passive, Actor inflictor = null, Actor source = null, int flags = 0) {}
}

class Ammo : Inventory {}
class Health : Inventory {}
class Key : Inventory {}
class Powerup : Inventory {}
class PowerupGiver : Inventory {}

class BasicArmorPickup : Inventory
{
	double SavePercent;
	int SaveAmount;

	property prefix: Armor;
	property SavePercent: SavePercent;
	property SaveAmount: SaveAmount;
}

class StateProvider : Inventory
{
	action native void A_Raise();
	action native void A_Lower();
	action native void A_WeaponReady(int flags = 0);
}

class CustomInventory : StateProvider
{
	Default { DefaultStateUsage SUF_ACTOR | SUF_OVERLAY | SUF_ITEM; }

	native bool CallStateChain(Actor user, State first);
}

class Weapon : StateProvider
{
	class<Ammo> AmmoType1;

	property AmmoType: AmmoType1;

	Default { DefaultStateUsage SUF_ACTOR | SUF_OVERLAY | SUF_WEAPON; }
}
