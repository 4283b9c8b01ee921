version "4.15.1"

// Missiles and explosions. A missile is spawned and aimed, and then stays where it is.

extend class Actor
{
	// A class's `DamageFunction` overrides this.
	virtual double _ComputeDamage() { return 0; }

	int _GetMissileDamage(int mask, int add)
	{
		if (Damage < 0) return _ComputeDamage();
		return (mask == 0 ? add : (Random[MissileDamage]() & mask) + add) * Damage;
	}

	bool _IsZeroDamage() { return Damage == 0; }
	void _SetDamage(int value) { Damage = value; }
	void _RestoreDamage() { Damage = _Defaults().Damage; }
	static bool _CheckMissileSpawn() { return true; }
	void _ExplodeMissile(Line wall, Actor hit) { _Explode(hit, 'None'); }

	void _Explode(Actor hit, Name type)
	{
		vel = (0, 0, 0);
		bShootable = false;
		State death;
		if (hit)
		{
			if (bHitTarget) target = hit;
			if (bHitMaster) master = hit;
			if (bHitTracer) tracer = hit;
			if (hit.bShootable || hit.bCorpse || hit.bKilled)
			{
				if (hit.bNoBlood) death = _FindState("Crash");
				if (!death) death = _FindState("Death.Extreme");
			}
		}
		if (!_SetState(death ? death : _FindStateByString("Death." .. type))) return;
		if (bRandomize) tics = max(1, tics - (Random[ExplodeMissile]() & 3));
		bMissile = false;
	}

	Actor _Launch(class<Actor> kind, Vector3 place, Actor owner)
	{
		let missile = kind ? _Spawn(kind, place, true) : null;
		if (missile) missile.target = owner ? owner : self;
		return missile;
	}

	Actor _SpawnMissile(Actor aim, class<Actor> kind, Actor owner) { return _SpawnMissileXYZ(pos + (0, 0, 32), aim, kind, true, owner); }
	Actor _SpawnMissileZ(double atZ, Actor aim, class<Actor> kind) { return _SpawnMissileXYZ((pos.xy, atZ), aim, kind, true, null); }

	Actor _SpawnMissileXYZ(Vector3 place, Actor aim, class<Actor> kind, bool isChecked, Actor owner)
	{
		let missile = aim ? _Launch(kind, place, owner) : null;
		if (!missile) return null;
		let way = _Vec3To(aim);
		if (missile.bFloorHugger || missile.bCeilingHugger) way.z = 0;
		else if (place.z - pos.z >= aim.height) way.z += aim.height - place.z + pos.z;
		missile.vel = way.Length() == 0 ? way : way * (missile.Speed / way.Length());
		missile.angle = missile.vel.Angle();
		return missile;
	}

	Actor _SpawnMissileAngleZSpeed(double atZ, class<Actor> kind, double degrees, double rise, double pace, Actor owner)
	{
		let missile = _Launch(kind, (pos.xy, atZ), owner);
		if (!missile) return null;
		missile.angle = degrees;
		missile.vel = (_AngleToVector(degrees, pace), rise);
		return missile;
	}

	Actor, Actor _SpawnPlayerMissile(class<Actor> kind, double degrees, double dx, double dy, double dz)
	{
		double muzzle = height / 2 + (player ? player.mo.AttackZOffset - 4 : 4);
		let missile = _Launch(kind, pos + (dx, dy, dz + muzzle), null);
		if (!missile) return null, null;
		missile.angle = degrees == _OWN ? angle : degrees;
		missile._Vel3DFromAngle(missile.Speed, missile.angle, pitch);
		return missile, missile;
	}

	// It flies at the chosen actor, or by our own angle where the flags ask for a direction.
	Actor _A_SpawnProjectile(class<Actor> kind, double above, double aside, double turn, int flags, double down, int selector)
	{
		let aim = _GetPointer(selector);
		bool isByDirection = flags & CMF_AIMDIRECTION;
		if (!aim && !isByDirection) return null;
		let place = _Vec3Angle(aside, angle - 90, above);
		let missile = isByDirection ? _Launch(kind, place, null) : _SpawnMissileXYZ(place, aim, kind, true, null);
		if (!missile) return null;
		if (isByDirection) missile.angle = angle;
		if (!isByDirection && !(flags & CMF_ABSOLUTEPITCH)) down = missile._PitchFromVel() + (flags & CMF_OFFSETPITCH ? down : 0);
		missile.angle = flags & CMF_ABSOLUTEANGLE ? turn : missile.angle + turn;
		missile._Vel3DFromAngle(missile.Speed, missile.angle, down);
		if (missile.bSeekerMissile) missile.tracer = aim;
		return missile;
	}

	void _ClearBounce() { _Set_BounceType("None"); }

	Actor _SpawnPuff(class<Actor> kind, Vector3 place)
	{
		let puff = kind ? _Spawn(kind, place, true) : null;
		if (puff && puff.bPuffGetsOwner) puff.target = self;
		return puff;
	}

	// Falls off in a line, by the distance to the victim's square or, if `isRound`, to its circle.
	int _GetRadiusDamage(Actor victim, int most, double reach, double fullReach, bool isOld, bool isRound)
	{
		let apart = _Vec3To(victim);
		double across = max(0, (isRound ? apart.xy.Length() : max(abs(apart.x), abs(apart.y))) - victim.radius);
		double distance = (across, max(0, apart.z, -apart.z - victim.height)).Length();
		if (distance >= reach) return 0;
		fullReach = clamp(fullReach, 0, reach - 1);
		return most * (1 - max(0, distance - fullReach) / (reach - fullReach)) * victim.RadiusDamageFactor;
	}

	int _RadiusAttack(Actor source, int most, double reach, Name type, int flags, double fullReach)
	{
		int count = 0;
		let all = _EveryActor();
		for (Actor victim; victim = Actor(all._Next());)
		{
			if (!(victim.bShootable || victim.bVulnerable) || victim.bNoBlockmap || (victim.bNoRadiusDmg && !bForceRadiusDmg)) continue;
			if (!(flags & RADF_HURTSOURCE) && (victim == source || victim == self)) continue;
			int amount = _GetRadiusDamage(victim, most, reach, fullReach, false, false);
			if (amount > 0 && !(flags & RADF_NODAMAGE) && victim.DamageMobj(self, source, amount, type, DMG_EXPLOSION) > 0) count++;
		}
		return count;
	}
}
