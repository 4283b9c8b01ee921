version "4.15.1"

// What a program has besides when the engine's scripts are loaded.

mixin class _AnyId {
    bool IsValid() const { return int(self) > 0; }
    bool IsNull() const { return int(self) == 0; }
    bool Exists() const { return int(self) >= 0; }
    void SetInvalid() { self = -1; }
    void SetNull() { self = 0; }
}

struct _TextureID { mixin _AnyId; }
struct _TranslationID { mixin _AnyId; }

struct _Quat {
    double LengthSquared() const { let q = self; return (q.xyz, q.w).LengthSquared(); }
    double Length() const { return sqrt(LengthSquared()); }
    Quat Unit() const { return self / Length(); }
    Quat Conjugate() const { let q = self; return Quat(-q.xyz, q.w); }
    Quat Inverse() const { return Conjugate() / LengthSquared(); }

    Quat _Times(Quat b) const {
        let a = self;
        return Quat(
            a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
            a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
            a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
            a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z);
    }

    Vector3 _Rotate(Vector3 v) const {
        let turned = self * Quat(v, 0) * Conjugate();
        return turned.xyz;
    }
}

Font _FontNamed(String name);
int _Pick(int count);
