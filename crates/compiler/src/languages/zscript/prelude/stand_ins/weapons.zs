version "4.15.1"

// The player's weapon and overlays, and the weapon slots.

extend class PSprite
{
	// Its owner's list is in the order of the layers.
	static PSprite _Add(PlayerInfo player, Actor caller, int layer)
	{
		let made = new("PSprite");
		made.Owner = player;
		made.Caller = caller;
		made.ID = layer;
		made.alpha = 1;
		made.processPending = made.firstTic = true;
		if (_IfDeclared) made.scale = (1, 1);
		made.bAddWeapon = made.bAddBob = made.bPowDouble = made.bCVarFast = caller is "Weapon";
		PSprite before;
		for (made.Next = player.psprites; made.Next && made.Next.ID < layer; made.Next = before.Next) before = made.Next;
		if (before) before.Next = made;
		else player.psprites = made;
		if (made.Next && made.Next.ID == layer) made.Next.Destroy();
		return made;
	}

	override void _OnDestroy()
	{
		if (Owner.psprites == self) Owner.psprites = Next;
		for (let before = Owner.psprites; before; before = before.Next) if (before.Next == self) before.Next = Next;
	}

	void _SetState(State coming, bool isPending = false)
	{
		// Only the weapon's next action can say again what it is ready for.
		if (ID == PSP_WEAPON) Owner.WeaponState &= WF_DISABLESWITCH | WF_REFIRESWITCHOK;
		processPending = isPending;
		for (int count = 0; coming; count++)
		{
			if (count == _MAX_STATES_AT_ONCE) ThrowAbortException("the states of `%s` loop without taking any time", Caller.GetClassName());
			CurState = coming;
			Tics = coming._Duration();
			[Sprite, Frame] = coming._Picture(Sprite, Frame);
			if (ID != PSP_FLASH && coming.Misc1 != 0) x = coming.Misc1;
			if (ID != PSP_FLASH && coming.Misc2 != 0) y = coming.Misc2;
			State jump = coming._Act(Owner.mo, Caller, _OF_OVERLAY, ID);
			if (bDestroyed || (!jump && Tics != 0)) return;
			coming = jump ? jump : CurState.NextState;
		}
		Destroy();
	}
}

extend struct PlayerInfo
{
	PSprite _FindPSprite(int layer)
	{
		let found = psprites;
		while (found && found.ID != layer) found = found.Next;
		return found;
	}

	PSprite _GetPSprite(int layer)
	{
		Actor caller = layer == PSP_STRIFEHANDS ? Actor(mo) : Actor(ReadyWeapon);
		if (layer >= PSP_TARGETCENTER) caller = mo._FindInventory("PowerTargeter", true);
		if (!caller) return null;
		let found = _FindPSprite(layer);
		if (!found) return PSprite._Add(self, caller, layer);
		found.Caller = caller;
		return found;
	}

	void _SetPsprite(int layer, State wanted, bool isPending)
	{
		let found = _GetPSprite(layer);
		if (found) found._SetState(wanted, isPending);
	}

	void _SetSafeFlash(Weapon flashing, State first, int distance)
	{
		let later = _StateAfter(first, distance);
		_SetPsprite(PSP_FLASH, later ? later : first, true);
	}

	bool _HasWeaponsInSlot(int slot)
	{
		for (int i = 0; i < weapons._SlotSize(slot); i++) if (mo._FindInventory(weapons._GetWeapon(slot, i))) return true;
		return false;
	}
}

extend class Actor
{
	// Layer 0 is the one whose state has called.
	action PSprite _Layer(int layer)
	{
		if (layer == 0 && stateinfo && stateinfo.mStateType == _OF_OVERLAY) layer = stateinfo.mPSPIndex;
		return player ? player._FindPSprite(layer) : null;
	}

	action int _OverlayID() { return stateinfo && stateinfo.mStateType == _OF_OVERLAY ? stateinfo.mPSPIndex : 0; }
	action double _OverlayX(int layer) { return _Layer(layer) ? _Layer(layer).x : 0; }
	action double _OverlayY(int layer) { return _Layer(layer) ? _Layer(layer).y : 0; }
	action double _OverlayAlpha(int layer) { return _Layer(layer) ? _Layer(layer).alpha : 0; }
	action void _A_OverlayAlpha(int layer, double value) { if (_Layer(layer)) _Layer(layer).alpha = clamp(value, 0, 1); }
	action void _A_OverlayOffset(int layer, double dx, double dy, int flags) { _Shift(_Layer(layer), dx, dy, flags); }
	void _A_WeaponOffset(double dx, double dy, int flags) { if (player) _Shift(player._FindPSprite(PSP_WEAPON), dx, dy, flags); }

	static void _Shift(PSprite layer, double dx, double dy, int flags)
	{
		if (layer && !(flags & WOF_KEEPX)) layer.x = flags & WOF_ADD ? layer.x + dx : dx;
		if (layer && !(flags & WOF_KEEPY)) layer.y = flags & WOF_ADD ? layer.y + dy : dy;
	}

	action bool _A_Overlay(int layer, StateLabel label, bool keepsOld)
	{
		if (!player || (keepsOld && player._FindPSprite(layer))) return false;
		PSprite._Add(player, invoker, layer)._SetState(invoker._FindState(label));
		return true;
	}

	int _A_ClearOverlays(int first, int last, bool sparesUsual)
	{
		int count = 0;
		for (let layer = player ? player.psprites : null; layer; layer = layer.Next)
		{
			bool isUsual = layer.ID == PSP_STRIFEHANDS || layer.ID == PSP_WEAPON || layer.ID == PSP_FLASH || layer.ID >= PSP_TARGETCENTER;
			if (((first != 0 || last != 0) && (layer.ID < first || layer.ID > last)) || (sparesUsual && isUsual)) continue;
			layer.Destroy();
			count++;
		}
		return count;
	}

	action void _A_SetTics(int wanted)
	{
		if (_IfDeclared) if (_Layer(0))
		{
			_Layer(0).Tics = wanted;
			return;
		}
		if (!stateinfo || stateinfo.mStateType == _OF_ACTOR) tics = wanted;
	}
}

extend class PlayerPawn
{
	// A layer that has just changed state waits for the next tic. There is no clock here, so the natives
	// that the engine's scripts call before and after `TickPSprites` stand for it.
	void _BeginTic() { for (let layer = player.psprites; layer; layer = layer.Next) layer.processPending = true; }
	void _CheckUse() { _BeginTic(); }

	void _CheckWeaponButtons()
	{
		static const String LABELS[] = { "Zoom", "Reload", "User1", "User2", "User3", "User4" };
		static const int BUTTONS[] = { BT_ZOOM, BT_RELOAD, BT_USER1, BT_USER2, BT_USER3, BT_USER4 };
		static const int READINESS[] = { WF_WEAPONZOOMOK, WF_WEAPONRELOADOK, WF_USER1OK, WF_USER2OK, WF_USER3OK, WF_USER4OK };
		for (int i = 0; i < LABELS.Size() && player.ReadyWeapon; i++)
		{
			if (!(player.WeaponState & READINESS[i] && player.cmd.buttons & BUTTONS[i])) continue;
			let wanted = player.ReadyWeapon._FindStateByString(LABELS[i]);
			if (!wanted) continue;
			player._SetPsprite(PSP_WEAPON, wanted, false);
			break;
		}
		_BeginTic();
	}
}

// A slot has the weapons that the player's class lists for it, and then those that ask for it.
extend struct WeaponSlots
{
	Array<class<Weapon> > _kinds;
	Array<int> _slots;
	PlayerPawn _pawn;

	static void _SetupWeaponSlots(PlayerPawn pawn) { if (pawn.player) pawn.player.weapons._pawn = pawn; }

	void _Fill()
	{
		let pawn = _pawn;
		_pawn = null;
		if (!pawn) return;
		for (int slot = 0; slot < 10; slot++)
		{
			Array<String> listed;
			_NameText(int(pawn.Slot[slot])).Split(listed, " ", TOK_SKIPEMPTY);
			foreach (kind : listed) _Put(kind, slot);
		}
		foreach (number : _ClassesInOrder())
		{
			let kind = (class<Weapon>)(_AsClass(number));
			if (!kind || Actor._GetReplacement(kind) != kind) continue;
			let usual = Weapon(_DefaultsOf(kind));
			if (usual.SlotNumber >= 0 && !usual.bPowered_Up) _Put(kind, usual.SlotNumber);
		}
	}

	void _Put(class<Weapon> kind, int slot)
	{
		if (!kind || _kinds.Find(kind) < _kinds.Size()) return;
		_kinds.Push(kind);
		_slots.Push(slot);
	}

	int _SlotSize(int slot)
	{
		_Fill();
		int count = 0;
		foreach (own : _slots) count += own == slot;
		return count;
	}

	class<Weapon> _GetWeapon(int slot, int position)
	{
		_Fill();
		for (int i = 0; i < _slots.Size(); i++) if (_slots[i] == slot && position-- == 0) return _kinds[i];
		return null;
	}

	bool, int, int _LocateWeapon(class<Weapon> kind)
	{
		_Fill();
		int found = _kinds.Find(kind), position = 0;
		if (found == _kinds.Size()) return false, 0, 0;
		for (int i = 0; i < found; i++) position += _slots[i] == _slots[found];
		return true, _slots[found], position;
	}
}
