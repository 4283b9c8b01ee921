version "4.15.1"

// The native parts of inventory. The engine's own scripts do the rest.

extend class Actor
{
	Inventory _FindInventory(class<Inventory> kind, bool mayDescend = false)
	{
		let item = Inv;
		while (item && !(mayDescend ? item is kind : item.GetClass() == kind)) item = item.Inv;
		return item;
	}

	Inventory _GiveInventoryType(class<Inventory> kind)
	{
		let item = kind ? Inventory(_Spawn(kind, (0, 0, 0))) : null;
		if (!item || item.CallTryPickup(self)) return item;
		item.Destroy();
		return null;
	}

	// All leave it before any is destroyed, since one may take others with it.
	void _DestroyAllInventory()
	{
		Array<Inventory> items;
		for (let item = Inv; item; item = item.Inv) items.Push(item);
		Inv = null;
		foreach (item : items)
		{
			item.Inv = null;
			item.Owner = null;
		}
		foreach (item : items) if (item) item.Destroy();
	}

	void _A_DropInventory(class<Inventory> kind, int amount)
	{
		if (_FindInventory(kind)) DropInventory(_FindInventory(kind), amount);
	}

	DropItem _GetDropItems() { return _items; }

	void _A_NoBlocking(bool drops)
	{
		bSolid = false;
		if (!drops || self is "PlayerPawn") return;
		for (let entry = _items; entry; entry = entry.Next)
		{
			class<Actor> kind = entry.Name;
			if (kind) A_DropItem(kind, entry.Amount, entry.Probability);
		}
	}

	// A negative amount is a percentage of the most, to be raised to.
	bool _GiveBody(int amount, int most = 0)
	{
		if (health <= 0 || (player && amount == 0)) return false;
		amount = clamp(amount, -65536, 65536);
		most = player ? player.mo._MostHealth(most) : _SpawnHealth();
		int wanted = amount < 0 ? most * -amount / 100 : min(health + amount, most);
		if (health >= (amount < 0 ? wanted : most)) return false;
		_SetHealth(wanted);
		return true;
	}

	void _SetHealth(int wanted)
	{
		health = wanted;
		if (player) player.health = wanted;
	}
}

extend class CustomInventory
{
	// Runs through the states at once. True if an action that did not jump has succeeded.
	bool _CallStateChain(Actor user, State next)
	{
		let saved = CurState;
		bool outer = _wasSuccess, isSuccess = false;
		for (int count = 0; next && count < 10000; count++)
		{
			CurState = next;
			_wasSuccess = _StateActions()[next._number] != 0;
			State jump = next._Act(user, self, _OF_ITEM);
			if (!jump && next.NextState == next)
			{
				isSuccess = false;
				break;
			}
			isSuccess |= !jump && _wasSuccess;
			next = jump ? jump : next.NextState;
		}
		CurState = saved;
		_wasSuccess = outer;
		return isSuccess;
	}
}
