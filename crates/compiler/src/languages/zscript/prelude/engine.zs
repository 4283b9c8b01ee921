version "4.15.1"

// What a program has besides when the engine's scripts are loaded, whether it is to run or not.

// Nothing is drawn, so one font serves for all.
Font _font;

Font _FontNamed(String wanted = "")
{
	if (!_font) _font = new("Font");
	return _font;
}

mixin class _AnyId
{
	bool IsValid() const { return int(self) > 0; }
	bool IsNull() const { return int(self) == 0; }
	bool Exists() const { return int(self) >= 0; }
	void SetInvalid() { self = -1; }
	void SetNull() { self = 0; }
}

struct _TextureID { mixin _AnyId; }
struct _TranslationID { mixin _AnyId; }
