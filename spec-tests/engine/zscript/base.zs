const MAXPLAYERS = 8;
const TEXTCOLOR_RED = "\034G";
enum EPrintLevel { PRINT_LOW, PRINT_MEDIUM, PRINT_HIGH }

struct _ native unsafe(internal)
{
	native readonly Array<class> AllClasses;
	native readonly Array<class<Actor> > AllActorClasses;
	native internal readonly Map<Name, Service> AllServices;
	native readonly @GameInfoStruct gameinfo;
	native readonly Font smallfont, confont;
	native readonly int consoleplayer, gametic;
	native ui int menuactive;
	native ui readonly bool automapactive;
	native play @PlayerInfo players[MAXPLAYERS];
	native readonly bool playeringame[MAXPLAYERS];
	native play LevelLocals Level;
	deprecated("3.8", "use Actor.isFrozen()") native readonly bool globalfreeze;
}

class Object native
{
	const TICRATE = 35;
	native bool bDestroyed;
	native static Name ValidateNameIndex(int index);
	native static class<Object> FindClass(Name cls, class<Object> baseType = null);
	native static Function<void> FindFunction(class<Object> cls, Name fn);
	native vararg static void ThrowAbortException(String fmt, ...);
	native virtualscope void Destroy();
	virtual virtualscope void OnDestroy() {}
}

struct Console native
{
	native static vararg void Printf(String fmt, ...);
	native static vararg void PrintfEx(int printlevel, String fmt, ...);
}

struct QuatStruct native unsafe(internal)
{
	native static Quat FromAngles(double yaw, double pitch, double roll);
}

// `Reversed` stands for a method that a newer engine adds.
struct StringStruct native unsafe(internal)
{
	native static vararg String Format(String fmt, ...);
	native vararg void AppendFormat(String fmt, ...);
	native String Reversed() const;
	native void Replace(String pattern, String replacement);
	native void Substitute(String str, String replace);
	native String Left(int len) const;
	native String Mid(int pos = 0, int len = int.Max) const;
	native void Truncate(int newLen);
	native void Remove(int index, int remLen);
	native String CharAt(int pos) const;
	native int CharCodeAt(int pos) const;
	native int ByteAt(int pos) const;
	native String Filter();
	native int IndexOf(String substr, int startIndex = 0) const;
	native int LastIndexOf(String substr, int endIndex = int.Max) const;
	native int RightIndexOf(String substr, int endIndex = int.Max) const;
	native void ToUpper();
	native void ToLower();
	native String MakeUpper() const;
	native String MakeLower() const;
	native static int CharUpper(int ch);
	native static int CharLower(int ch);
	native bool IsInt() const;
	native bool IsDouble() const;
	native int ToInt(int base = 0) const;
	native double ToDouble() const;
	native void Split(out Array<String> tokens, String delimiter, int keepEmpty = 1) const;
	native void AppendCharacter(int c);
	native void DeleteLastCharacter();
	native int CodePointCount() const;
	native int, int GetNextCodePoint(int position) const;
	native void StripLeft(String junk = "");
	native void StripRight(String junk = "");
	native void StripLeftRight(String junk = "");
	native int Compare(String other) const;
	native int CompareNoCase(String other) const;
	native bool IsEmpty() const;
	native bool IsNotEmpty() const;
}

struct CVar native
{
	native static CVar FindCVar(Name name);
	native static CVar GetCVar(Name name, PlayerInfo player = null);
	native int GetInt();
	native double GetFloat();
	native String GetString();
	native void SetInt(int v);
	native void SetFloat(double v);
	native void SetString(String s);
	native int ResetToDefault();
}

struct StringTable native { native static String Localize(String val, bool prefixed = true); }

struct Wads
{
	native static int CheckNumForName(String name, int ns, int wadnum = -1, bool exact = false);
	native static int CheckNumForFullName(String name);
	native static int FindLump(String name, int startlump = 0, int ns = 0);
	native static String ReadLump(int lump);
	native static String GetLumpName(int lump);
	native static String GetLumpFullName(int lump);
}

class Dictionary
{
	native static Dictionary Create();
	native static Dictionary FromString(String s);
	native void Insert(String key, String value);
	native void Remove(String key);
	native String At(String key) const;
	native String ToString() const;
}

class DictionaryIterator
{
	native static DictionaryIterator Create(Dictionary dict);
	native bool Next();
	native String Key() const;
	native String Value() const;
}

struct GameInfoStruct native { native int gametype; }
struct NetworkBuffer native version("4.12") {}
class Service abstract {}
class AnimationSequence final {}
class Behavior play abstract version("4.15.1") {}

struct TexMan
{
	native static TextureID CheckForTexture(String name, int usetype = 0);
}
