version "4.15.1"

// Quaternions. The order of the operations is the engine's, so the results agree to the last bit.

// A rotation, written `Quat(x, y, z, w)`. `*` joins two, or rotates a `Vector3`.
struct _Quat
{
	double LengthSquared() const { return _Dot(self); }
	double Length() const { return sqrt(LengthSquared()); }
	Quat Unit() const { return self / Length(); }
	Quat Conjugate() const { let q = self; return Quat(-q.xyz, q.w); }
	Quat Inverse() const { return Conjugate() / LengthSquared(); }

	// A rotation about an axis, in degrees.
	static Quat AxisAngle(Vector3 xyz, double angle)
	{
		return Quat(xyz * (sin(angle * 0.5) / xyz.Length()), cos(angle * 0.5));
	}

	static Quat FromAngles(double yaw, double pitch, double roll)
	{
		return AxisAngle((0, 0, 1), yaw) * AxisAngle((0, 1, 0), pitch) * AxisAngle((1, 0, 0), roll);
	}

	// Blends along a straight line, and normalises.
	static Quat NLerp(Quat from, Quat to, double t) { return _Normalised(from * (1 - t) + to * t); }

	// Blends along an arc.
	static Quat SLerp(Quat from, Quat to, double t)
	{
		double cosine = from._Dot(to);
		// The negation is the same rotation, by the shorter way.
		if (cosine < 0) to = -to;
		if (abs(cosine) > 0.9995) return NLerp(from, to, t);
		double between = acos(abs(cosine));
		return _Normalised(from * sin(between * (1 - t)) + to * sin(between * t));
	}

	static Quat _Normalised(Quat q) { return q.Length() == 0 ? q : q * (1 / q.Length()); }

	double _Dot(Quat b) const { let a = self; return (a.xyz, a.w) dot (b.xyz, b.w); }

	Quat _Times(Quat b) const
	{
		let a = self;
		return Quat(
			a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
			a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
			a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
			a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z);
	}

	Vector3 _Rotate(Vector3 v) const
	{
		let turned = self * (Quat(v, 0) * Conjugate());
		return turned.xyz;
	}
}
