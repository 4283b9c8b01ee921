version "4.15.1"

// Native action functions that only change actors. Monsters neither look nor walk.

extend class Actor
{
	static void _A_Look() {}
	static void _A_Look2() {}
	static void _A_LookEx() {}
	static void _A_Chase() {}
	static void _A_FastChase() {}
	static void _A_VileChase() {}
	static void _A_Wander() {}
	static void _A_Weave() {}
	static void _A_SeekerMissile() {}
	static bool _LookForPlayers() { return false; }
	static void _A_BossDeath() {}
	static void _A_QueueCorpse() {}
	static void _A_DeQueueCorpse() {}
	static void _SoundAlert() {}
	void _GiveSecret() { Level._GiveSecret(self); }

	void _A_SetTeleFog(class<Actor> before, class<Actor> after)
	{
		TelefogSourceType = before;
		TelefogDestType = after;
	}

	void _A_SwapTeleFog() { _A_SetTeleFog(TelefogDestType, TelefogSourceType); }
	void _A_ClearLastHeard() { LastHeard = null; }

	// A limit of 0 is none. The pitch changes only if its limit is 180 at most.
	void _A_Face(Actor other, double turnLimit, double pitchLimit, double turnOffset, double pitchOffset)
	{
		if (!other) return;
		bAmbush = false;
		angle = _Towards(angle, _AngleTo(other), turnLimit) + turnOffset;
		if (pitchLimit > 180) return;
		double rise = other.pos.z + min(32, other.height / 2) - pos.z - min(32, height / 2);
		pitch = _Towards(pitch, -VectorAngle(_Distance2D(other), rise), pitchLimit) + pitchOffset;
	}

	static double _Towards(double from, double to, double limit)
	{
		double turn = _DeltaAngle(from, to);
		return limit == 0 || abs(turn) <= limit ? to : turn < 0 ? from - limit : from + limit;
	}

	void _A_SetAngle(double value, int flags, int selector) { if (_GetPointer(selector)) _GetPointer(selector).angle = value; }
	void _A_SetPitch(double value, int flags, int selector) { if (_GetPointer(selector)) _GetPointer(selector).pitch = value; }
	void _A_SetRoll(double value, int flags, int selector) { if (_GetPointer(selector)) _GetPointer(selector).roll = value; }
	void _A_SetSpecies(Name value, int selector) { if (_GetPointer(selector)) _GetPointer(selector).Species = value; }
	void _A_SetHealth(int value, int selector) { if (_GetPointer(selector)) _GetPointer(selector)._SetHealth(max(1, value)); }

	void _A_ResetHealth(int selector)
	{
		let other = _GetPointer(selector);
		if (other && other.health > 0) other._SetHealth(other._SpawnHealth());
	}

	// -1 leaves a flag as it is.
	void _A_ChangeCountFlags(int kill, int item, int secret)
	{
		_Count(-1);
		if (kill != -1) bCountKill = kill;
		if (item != -1) bCountItem = item;
		if (secret != -1) bCountSecret = secret;
		_Count(1);
	}

	void _A_CountdownArg(int position, StateLabel label)
	{
		if (uint(position) >= 5 || args[position]-- != 0) return;
		if (bMissile) _Explode(null, 'None');
		else if (bShootable) DamageMobj(null, null, health, 'None', _FORCED);
		else _SetState(_FindState(label) ? _FindState(label) : _FindState("Death"));
	}

	int _GetRenderStyle() { return RenderStyle; }
	void _SetShade(Color value) { FillColor = value; }
	void _A_SetTranslucent(double value, int mode) { _A_SetRenderStyle(value, mode == 0 ? STYLE_Translucent : mode == 2 ? STYLE_Fuzzy : STYLE_Add); }

	void _A_SetRenderStyle(double value, int style)
	{
		Alpha = clamp(value, 0, 1);
		RenderStyle = style;
	}

	void _A_FadeIn(double step, int flags) { _FadeTo(Alpha + (step == 0 ? 0.1 : step), flags, 1); }
	void _A_FadeOut(double step, int flags) { _FadeTo(Alpha - (step == 0 ? 0.1 : step), flags, -1); }

	void _FadeTo(double value, int flags, int direction)
	{
		Alpha = value;
		if (direction > 0 ? Alpha < 1 : Alpha > 0) return;
		if (flags & FTF_CLAMP) Alpha = clamp(Alpha, 0, 1);
		if (flags & FTF_REMOVE && !player) Destroy();
	}

	void _A_FadeTo(double wanted, double step, int flags)
	{
		Alpha = Alpha > wanted ? max(Alpha - step, wanted) : min(Alpha + step, wanted);
		if (flags & FTF_CLAMP) Alpha = clamp(Alpha, 0, 1);
		if (Alpha == wanted && flags & FTF_REMOVE && !player) Destroy();
	}

	void _A_CustomMeleeAttack(int amount, Sound hit, Sound miss, Name type)
	{
		_A_Face(target, 0, 270, 0, 0);
		if (_CheckMeleeRange()) target.DamageMobj(self, self, amount, type == 'None' ? 'Melee' : type);
	}

	void _A_DamageSelf(int amount, Name type, int flags, class<Actor> kind, Name family) { _DamageOther(self, amount, type, flags, kind, family); }
	void _A_DamageTarget(int amount, Name type, int flags, class<Actor> kind, Name family) { _DamageOther(target, amount, type, flags, kind, family); }
	void _A_DamageMaster(int amount, Name type, int flags, class<Actor> kind, Name family) { _DamageOther(master, amount, type, flags, kind, family); }
	void _A_DamageTracer(int amount, Name type, int flags, class<Actor> kind, Name family) { _DamageOther(tracer, amount, type, flags, kind, family); }

	void _A_KillTarget(Name type, int flags, class<Actor> kind, Name family) { _KillOther(target, type, flags, kind, family); }
	void _A_KillMaster(Name type, int flags, class<Actor> kind, Name family) { _KillOther(master, type, flags, kind, family); }
	void _A_KillTracer(Name type, int flags, class<Actor> kind, Name family) { _KillOther(tracer, type, flags, kind, family); }

	void _A_RemoveTarget(int flags, class<Actor> kind, Name family) { _RemoveOther(target, flags, kind, family); }
	void _A_RemoveMaster(int flags, class<Actor> kind, Name family) { _RemoveOther(master, flags, kind, family); }
	void _A_RemoveTracer(int flags, class<Actor> kind, Name family) { _RemoveOther(tracer, flags, kind, family); }

	void _A_Remove(int selector, int flags, class<Actor> kind, Name family) { _RemoveOther(_GetPointer(selector), flags, kind, family); }

	void _A_DamageChildren(int amount, Name type, int flags, class<Actor> kind, Name family)
	{
		foreach (Actor child : _EveryActor()) if (child.master == self) _DamageOther(child, amount, type, flags, kind, family);
	}

	void _A_KillChildren(Name type, int flags, class<Actor> kind, Name family)
	{
		foreach (Actor child : _EveryActor()) if (child.master == self) _KillOther(child, type, flags, kind, family);
	}

	void _A_RemoveChildren(bool takesLiving, int flags, class<Actor> kind, Name family)
	{
		foreach (Actor child : _EveryActor())
		{
			if (child.master == self && (takesLiving || child.health <= 0)) _RemoveOther(child, flags, kind, family);
		}
	}

	// Whether it passes the filters. One that is not set lets all through.
	bool _Passes(class<Actor> kind, Name family, bool excludesKind, bool excludesFamily, bool needsEither)
	{
		bool byKind = !kind || (GetClass() == kind) != excludesKind;
		bool byFamily = family == 'None' || (_GetSpecies() == family) != excludesFamily;
		return needsEither ? byKind || byFamily : byKind && byFamily;
	}

	void _DamageOther(Actor other, int amount, Name type, int flags, class<Actor> kind, Name family)
	{
		if (!other || !other._Passes(kind, family, flags & DMSS_EXFILTER, flags & DMSS_EXSPECIES, flags & DMSS_EITHER)) return;
		int own = (flags & DMSS_FOILINVUL ? _FOIL_INVULNERABILITY : 0) | (flags & DMSS_FOILBUDDHA ? _FOIL_BUDDHA : 0)
			| (flags & (DMSS_KILL | DMSS_NOFACTOR) ? _NO_FACTOR : 0) | (flags & DMSS_NOPROTECT ? _NO_PROTECTION : 0)
			| (flags & DMSS_KILL || !(flags & DMSS_AFFECTARMOR) ? _NO_ARMOR : 0);
		if (flags & DMSS_KILL) amount += other.health;
		if (amount > 0) other.DamageMobj(self, self, amount, type, own);
		if (amount < 0) other._GiveBody(-amount);
	}

	void _KillOther(Actor other, Name type, int flags, class<Actor> kind, Name family)
	{
		if (!other || !other._Passes(kind, family, flags & KILS_EXFILTER, flags & KILS_EXSPECIES, flags & KILS_EITHER)) return;
		int own = _NO_ARMOR | _NO_FACTOR | (flags & KILS_FOILINVUL ? _FOIL_INVULNERABILITY : 0) | (flags & KILS_FOILBUDDHA ? _FOIL_BUDDHA : 0);
		if (other.bMissile && flags & KILS_KILLMISSILES) other._Explode(null, 'None');
		if (!(flags & KILS_NOMONSTERS)) other.DamageMobj(self, self, other.health, type, own);
	}

	static void _RemoveOther(Actor other, int flags, class<Actor> kind, Name family)
	{
		if (!other || !other._Passes(kind, family, flags & RMVF_EXFILTER, flags & RMVF_EXSPECIES, flags & RMVF_EITHER)) return;
		bool isChosen = flags & RMVF_EVERYTHING || (other.bIsMonster ? !(flags & RMVF_NOMONSTERS) : bool(flags & (other.bMissile ? RMVF_MISSILES : RMVF_MISC)));
		if (!isChosen || other.player || (other is "Inventory" && Inventory(other).Owner)) return;
		other._ClearCounters();
		other.Destroy();
	}

	void _Revive()
	{
		let usual = _Defaults();
		bShootable = usual.bShootable;
		bSolid = usual.bSolid;
		bFloat = usual.bFloat;
		bNoGravity = usual.bNoGravity;
		bDropOff = usual.bDropOff;
		bCorpse = bKilled = bIceCorpse = false;
		DamageType = usual.DamageType;
		health = _SpawnHealth();
		target = LastEnemy = null;
		if (_CountsAsKill()) Level.total_monsters++;
		if (_IfDeclared) OnRevive();
		foreach (handler : _handlers) if (handler) handler.WorldThingRevived(_EventOf(self));
	}
}
