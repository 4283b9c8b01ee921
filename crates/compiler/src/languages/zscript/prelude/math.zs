// Mathematics. Angles are in degrees.

const M_E = 2.7182818284590452354;
const M_LOG2E = 1.4426950408889634074;
const M_LOG10E = 0.43429448190325182765;
const M_LN2 = 0.69314718055994530942;
const M_LN10 = 2.30258509299404568402;
const M_PI = 3.14159265358979323846;
const M_PI_2 = 1.57079632679489661923;
const M_PI_4 = 0.78539816339744830962;
const M_1_PI = 0.31830988618379067154;
const M_2_PI = 0.63661977236758134308;
const M_2_SQRTPI = 1.12837916709551257390;
const M_SQRT2 = 1.41421356237309504880;
const M_SQRT1_2 = 0.70710678118654752440;

// Rounds down.
double floor(double x) = "floor.f64";
// Rounds up.
double ceil(double x) = "ceil.f64";
// Rounds to the nearest whole number.
double round(double x) = "round.f64";
// The square root.
double sqrt(double x) = "sqrt_newton.f64";
// `M_E` to the power `x`.
double exp(double x) = "exp.f64";
// The natural logarithm.
double log(double x) = "log.f64";
double log10(double x) = "log10.f64";
double sinh(double x) = "sinh.f64";
double cosh(double x) = "cosh.f64";
double tanh(double x) = "tanh.f64";
// Angles are in degrees.
double sin(double angle) = "sin_table.f64";
// Angles are in degrees.
double cos(double angle) = "cos_table.f64";

// `tan(angle)`, in degrees.
double tan() = "built-in";
// `asin(x)` gives degrees.
double asin() = "built-in";
// `acos(x)` gives degrees.
double acos() = "built-in";
// `atan(x)` gives degrees.
double atan() = "built-in";
// `atan2(y, x)` gives the direction of a point, in degrees.
double atan2() = "built-in";
// `VectorAngle(x, y)` is `atan2(y, x)`.
double VectorAngle() = "built-in";
// `abs(x)`, of an integer or a `double`.
double abs() = "built-in";
// `min(a, b, ...)`, of integers or `double`s.
double min() = "built-in";
// `max(a, b, ...)`, of integers or `double`s.
double max() = "built-in";
// `clamp(x, least, most)`, of integers or `double`s.
double clamp() = "built-in";

// The methods of a `double`.
struct _Double
{
	// The unit vector at this angle.
	Vector2 ToVector() const { return (cos(self), sin(self)); }
}

// The methods that all vectors have.
mixin class _AnyVector
{
	double LengthSquared() const { return self dot self; }
	double Length() const { return sqrt(self dot self); }
	// The direction of `(x, y)`, in degrees.
	double Angle() const { let v = self; return atan2(v.y, v.x); }
}

// Written `(x, y)`.
struct _Vector2
{
	mixin _AnyVector;
	// The same direction, with length 1.
	Vector2 Unit() const { return self / Length(); }
	// The sum of the components, without their signs.
	double Sum() const { let v = self; return abs(v.x) + abs(v.y); }
	String _Text() const { return String.Format("(%.5f, %.5f)", self); }
}

// Written `(x, y, z)`.
struct _Vector3
{
	mixin _AnyVector;
	Vector3 Unit() const { return self / Length(); }
	double Sum() const { let v = self; return v.xy.Sum() + abs(v.z); }
	// The vector with `z` added to its height.
	Vector3 PlusZ(double z) const { let v = self; return (v.xy, v.z + z); }
	String _Text() const { return String.Format("(%.5f, %.5f, %.5f)", self); }
}

// Written `(x, y, z, w)`.
struct _Vector4
{
	mixin _AnyVector;
	Vector4 Unit() const { return self / Length(); }
	double Sum() const { let v = self; return v.xyz.Sum() + abs(v.w); }
	String _Text() const { return String.Format("(%.5f, %.5f, %.5f, %.5f)", self); }
}
