version "4.15.1"

// Angles, distances and places. The room is empty and nothing collides, so every move succeeds, every
// actor sees every other, and no ray hits anything.

_long _Bits(double number) = "bits.of_f64";

// An angle as a fraction of a turn, in 32 bits. Adding 1.5 * 2^52 leaves the rounded integer in the low bits.
int _BinaryAngle(double degrees) { return _Bits(degrees * (0x40000000 / 90.) + 6755399441055744.); }

// A parameter's default that means "the actor's own".
const _OWN = 1e37;

extend class Object
{
	static uint _BAM(double degrees) { return _BinaryAngle(degrees); }
}

extend struct LevelLocals
{
	static Vector2 _Vec2Diff(Vector2 from, Vector2 to) { return to - from; }
	static Vector3 _Vec3Diff(Vector3 from, Vector3 to) { return to - from; }
	static Vector2 _Vec2Offset(Vector2 start, Vector2 step) { return start + step; }
	static Vector3 _Vec2OffsetZ(Vector2 start, Vector2 step, double z) { return (start + step, z); }
	static Vector3 _Vec3Offset(Vector3 start, Vector3 step) { return start + step; }

	static Vector3 _SphericalCoords(Vector3 eye, Vector3 seen, Vector2 facing)
	{
		let apart = seen - eye;
		double yaw = Actor._DeltaAngle(apart.Angle(), facing.x);
		return (yaw, Actor._DeltaAngle(-VectorAngle(apart.xy.Length(), apart.z), facing.y), apart.Length());
	}
}

extend class Actor
{
	static double _Normalize180(double degrees) { return 90. / 0x40000000 * _BinaryAngle(degrees); }
	static double _DeltaAngle(double from, double to) { return _Normalize180(to - from); }
	static double _AbsAngle(double a, double b) { return abs(_DeltaAngle(b, a)); }
	static Vector2 _AngleToVector(double degrees, double length) { return (length * cos(degrees), length * sin(degrees)); }

	static Vector2 _RotateVector(Vector2 v, double degrees)
	{
		return (v.x * cos(degrees) - v.y * sin(degrees), v.y * cos(degrees) + v.x * sin(degrees));
	}

	Vector2 _Vec2To(Actor other) { return other.pos.xy - pos.xy; }
	Vector3 _Vec3To(Actor other) { return other.pos - pos; }
	double _AngleTo(Actor other) { return _Vec2To(other).Angle(); }
	double _Distance2D(Actor other) { return _Vec2To(other).Length(); }
	double _Distance3D(Actor other) { return _Vec3To(other).Length(); }
	double _Distance2DSquared(Actor other) { return _Vec2To(other).LengthSquared(); }
	double _Distance3DSquared(Actor other) { return _Vec3To(other).LengthSquared(); }
	double _DistanceBySpeed(Actor other, double pace) { return max(1., _Distance2D(other) / pace); }
	Vector2 _Vec2Offset(double dx, double dy) { return pos.xy + (dx, dy); }
	Vector3 _Vec2OffsetZ(double dx, double dy, double atZ) { return (pos.xy + (dx, dy), atZ); }
	Vector3 _Vec3Offset(double dx, double dy, double dz) { return pos + (dx, dy, dz); }
	Vector2 _Vec2Angle(double length, double degrees) { return pos.xy + _AngleToVector(degrees, length); }
	Vector3 _Vec3Angle(double length, double degrees, double dz) { return (_Vec2Angle(length, degrees), pos.z + dz); }
	Vector3 _PosRelative() { return pos; }
	double _PitchFromVel() { return -VectorAngle(vel.xy.Length(), vel.z); }
	double _GetGravity() { return bNoGravity ? 0 : Level.gravity * Gravity * 0.00125; }
	double _GetCameraHeight() { return CameraHeight == int.Min ? height / 2 : CameraHeight; }
	bool _CheckFov(Actor other, double width) { return _AbsAngle(_AngleTo(other), angle) <= width; }

	Vector2 _Heading(double pace, double degrees) { return _AngleToVector(degrees == _OWN ? angle : degrees, pace == _OWN ? Speed : pace); }
	void _VelFromAngle(double pace, double degrees) { vel.xy = _Heading(pace, degrees); }
	void _Thrust(double pace, double degrees) { vel.xy += _Heading(pace, degrees); }
	void _A_Recoil(double pace) { vel.xy += _Heading(pace, angle + 180); }

	void _Vel3DFromAngle(double pace, double degrees, double down)
	{
		vel = (_AngleToVector(degrees, pace * cos(down)), pace * -sin(down));
	}

	void _Place(Vector3 place)
	{
		pos = place;
		CurSector = _room;
		if (_IfDeclared)
		{
			floorsector = ceilingsector = _room;
			ceilingz = _CEILING;
			if (place.z == ONFLOORZ || place.z == FLOATRANDZ) pos.z = 0;
			if (place.z == ONCEILINGZ) pos.z = _CEILING - height;
			Prev = SpawnPoint = pos;
		}
	}

	void _SetOrigin(Vector3 place) { pos = place; }
	void _SetXYZ(Vector3 place) { pos = place; }
	void _SetZ(double value) { pos.z = value; }
	void _AddZ(double value) { pos.z += value; }

	bool _TryMove(Vector2 place)
	{
		pos.xy = place;
		return true;
	}

	bool _TeleportMove(Vector3 place)
	{
		pos = place;
		return true;
	}

	bool _Teleport(Vector3 place, double degrees, int flags)
	{
		if (!PreTeleport(place, degrees, flags)) return false;
		pos = (place.xy, place.z == ONFLOORZ ? 0 : place.z);
		if (!(flags & TELF_KEEPORIENTATION)) angle = degrees;
		if (!(flags & (TELF_KEEPORIENTATION | TELF_KEEPVELOCITY))) vel = (0, 0, 0);
		PostTeleport(place, degrees, flags);
		return true;
	}

	bool _Warp(Actor other, double ahead, double aside, double above, double degrees, int flags, double ofHeight)
	{
		if (!other || flags & WARPF_TESTONLY) return other;
		if (!(flags & WARPF_ABSOLUTEANGLE)) degrees += flags & WARPF_USECALLERANGLE ? angle : other.angle;
		Vector2 step = flags & (WARPF_ABSOLUTEOFFSET | WARPF_ABSOLUTEPOSITION) ? (ahead, aside) : _RotateVector((ahead, -aside), degrees);
		pos = (step, above + other.height * ofHeight) + (flags & WARPF_ABSOLUTEPOSITION ? (0, 0, 0) : other.pos);
		if (flags & WARPF_TOFLOOR) pos.z = above;
		angle = degrees;
		if (flags & WARPF_COPYVELOCITY) vel = other.vel;
		if (flags & WARPF_STOP) vel = (0, 0, 0);
		return true;
	}

	bool _A_SetSize(double newRadius, double newHeight)
	{
		if (newRadius >= 0) radius = newRadius;
		if (newHeight >= 0) height = newHeight;
		return true;
	}

	bool _CheckMeleeRange(double range = -1)
	{
		if (!target || _IsFriend(target) || _Distance2D(target) >= (range < 0 ? MeleeRange : range) + target.radius) return false;
		return bNoVerticalMeleeRange || (target.pos.z <= pos.z + height && target.pos.z + target.height >= pos.z);
	}

	static bool _CheckMove() { return true; }
	static bool _CheckPosition() { return true; }
	static bool _TestMobjLocation() { return true; }
	static bool _TestMobjZ() { return true; }
	static bool _CheckSight(Actor other) { return other; }
	static bool _IsVisible(Actor other) { return other; }
	static bool _CheckIfSeen() { return false; }
	static bool _LineTrace() { return false; }
	static Actor _LineAttack() { return null; }
	static bool _HitFriend() { return false; }
	static TerrainDef _GetFloorTerrain() { return new("TerrainDef"); }
	double _AimLineAttack() { return pitch; }
	double _BulletSlope() { return pitch; }
	static double _GetZAt(double px, double py, double degrees, int flags) { return flags & GZF_CEILING ? _CEILING : 0; }
	static double, double _GetFriction() { return ORIG_FRICTION, ORIG_FRICTION_FACTOR; }
	static bool _UpdateWaterLevel() { return false; }
	static bool _HitFloor() { return false; }
	static bool _HitWater() { return false; }
	static void _FindFloorCeiling() {}
	static void _AdjustFloorClip() {}
	static void _LinkToWorld() {}
	static void _UnlinkFromWorld() {}
	static void _CheckPortalTransition() {}
	static void _CheckFakeFloorTriggers() {}
}

extend class LineTracer
{
	static bool _Trace() { return false; }
}
