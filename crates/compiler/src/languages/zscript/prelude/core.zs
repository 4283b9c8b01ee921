version "4.15.1"

// What every ZScript program has. Programs cannot see the names that start with an underscore.
// A body of "built-in" is performed by the compiler, and a function without a body is written by it
// once the whole program is known.

// The game's steps in a second.
const TICRATE = 35;

// `ThrowAbortException(format, ...)` ends the run, or fails a test, with a formatted message.
void ThrowAbortException() = "built-in";
// `new("Name")` makes an object of that class. Without a name, it makes one of the current class.
Object new() = "built-in";
// Milliseconds since the run began.
double MSTimeF() = "process.milliseconds";
// The same, without the fraction.
uint MSTime() { return MSTimeF(); }

// Standard output.
struct Console
{
	// `Printf(format, ...)` writes a line. The format takes `%d`, `%f`, `%s`, `%x`, `%c` and the like, as in C.
	static void Printf() = "built-in";
}

void _Write(String text) = "print.str";
void _PrintLine(String text) = "print.line";
void _Push(int argument) = "format.push_i32";
void _Push(double argument) = "format.push_f64";
void _Push(String argument) = "format.push_str";
String _Format(String pattern, int arguments) = "format.stb";

String _IntegerText(_long number) = "str8.of_i64";
String _DoubleText(double number) { return String.Format("%.5f", number); }
String _AddressText(bool exists) { return exists ? "(address)" : "null"; }

// Objects and classes.

// The base of every class.
class Object
{
	// Whether `Destroy` has been called.
	bool bDestroyed;
	private bool _isDestroying;

	const TICRATE = 35;
	static double MSTimeF() = "process.milliseconds";
	static uint MSTime() { return MSTimeF(); }
	static void ThrowAbortException() = "built-in";

	virtual int _ClassNumber();
	// The class that the object was made from.
	class<Object> GetClass() const = "built-in";
	// The name of that class.
	Name GetClassName() const { return GetClass().GetClassName(); }
	// The class that it inherits from.
	class<Object> GetParentClass() const { return GetClass().GetParentClass(); }

	// `FindFunction(class, name)` gives a method as a value, or null. Cast it to its type to call it.
	static Function<void> FindFunction() = "built-in";

	// The class with this name, or null if there is none that descends from `baseType`.
	static class<Object> FindClass(Name cls, class<Object> baseType = null)
	{
		return _AsClass(_ClassNamed(int(cls), baseType ? _AsInt(baseType) : _AsInt((class<Object>)("Object"))));
	}

	// `Destroy` calls it.
	virtual virtualscope void OnDestroy() {}

	// The engine's own parts of making and destroying an object.
	virtual void _OnCreate() {}
	virtual void _OnDestroy() {}

	// Makes every field and array element that refers to the object read as null.
	virtualscope void Destroy()
	{
		if (_isDestroying) return;
		_isDestroying = true;
		OnDestroy();
		_OnDestroy();
		bDestroyed = true;
		_Retire(self);
	}
}

void _Retire(Object gone) = "ref.retire";
class<Object> _AsClass(int number) = "built-in";
int _AsInt() = "built-in";
Object _New(int number);
Array<int> _ClassSides();
Array<int> _ClassParents();
Array<int> _ClassNames();
Array<int> _ClassIsAbstract();

// `side` is the scope of the code that asks, or -1 if that may make anything. Data is 0.
Object _NewFrom(int number, int side)
{
	int wanted = _ClassSides()[number];
	if (side >= 0 && wanted != 0 && wanted != side)
	{
		ThrowAbortException("only `%s` code can make a `%s`", wanted == 1 ? "play" : "ui", _NameOfClass(number));
	}
	return _New(number);
}

// The methods of a `class<T>` value.
struct _ClassValue
{
	Name GetClassName() const { return _NameOfClass(_Existing(self)); }
	class<Object> GetParentClass() const { return _AsClass(_ClassParents()[_Existing(self)]); }
	bool IsAbstract() const { return _ClassIsAbstract()[_Existing(self)]; }
}

int _Existing(int number)
{
	if (number == 0) ThrowAbortException("use of a null class");
	return number;
}

Name _NameOfClass(int number) { return _AsName(_ClassNames()[number]); }
int _ClassOfObject(Object subject) { return subject ? subject._ClassNumber() : 0; }

// The class, if it is `bound` or descends from it; otherwise null.
int _ClassWithin(int number, int bound)
{
	for (int ancestor = number; ancestor != 0; ancestor = _ClassParents()[ancestor])
	{
		if (ancestor == bound) return number;
	}
	return 0;
}

int _ClassNamed(int wanted, int bound)
{
	int number = _ClassNames().Find(wanted);
	return number < _ClassNames().Size() ? _ClassWithin(number, bound) : 0;
}

// The number of a class's own method, given as `CLASS.key`: 0 if it cannot be a value, -1 if there is none.
int _FunctionNamed(String key);
Function<void> _AsFunction(int number) = "built-in";

Function<void> _FindFunction(class<Object> owner, Name method)
{
	for (int ancestor = _Existing(_AsInt(owner)); ancestor != 0; ancestor = _ClassParents()[ancestor])
	{
		int number = _FunctionNamed(ancestor .. "." .. _AsciiLower(method));
		if (number > 0) return _AsFunction(number);
		if (number == 0) break;
	}
	return null;
}

// Tables that the compiler has packed into one string.

String _Row(String packed, Array<int> starts, int row) { return _Slice(packed, starts[row], starts[row + 1]); }

// The keys are in order.
int _LookUp(String keys, Array<int> starts, Array<int> values, String wanted)
{
	for (int low = 0, high = values.Size(); low < high;)
	{
		int middle = (low + high) / 2, order = wanted.Compare(_Row(keys, starts, middle));
		if (order == 0) return values[middle];
		if (order < 0) high = middle;
		else low = middle + 1;
	}
	return -1;
}

// Names. Those of the source come first, and are unpacked as they are used.

Name _AsName(int number) = "built-in";
int _SourceNameCount();
String _SourceName(int number);
int _SourceNamed(String key);

class _NameTable
{
	Array<String> spellings;
	Map<String, int> numbers;

	static _NameTable Get()
	{
		if (!_names)
		{
			_names = new();
			_names.spellings.Resize(_SourceNameCount());
		}
		return _names;
	}
}

_NameTable _names;

String _NameText(int number)
{
	let spellings = _NameTable.Get().spellings;
	if (spellings[number].IsEmpty()) spellings[number] = _SourceName(number);
	return spellings[number];
}

int _NameOf(String text)
{
	if (text == "") return 0;
	String key = _AsciiLower(text);
	let [number, isKnown] = _NameTable.Get().numbers.CheckValue(key);
	if (!isKnown)
	{
		number = _SourceNamed(key);
		if (number < 0) number = _names.spellings.Push(text);
		_names.numbers.Insert(key, number);
	}
	return number;
}

// Lists the names that the run has made, and forgets them: a session's next input will know them.
String _TakeNewNames()
{
	String listed;
	for (int number = _SourceNameCount(); _names && number < _names.spellings.Size(); number++)
	{
		String text = _names.spellings[number];
		for (int at = 0; at < text.Length(); at++) listed = listed .. text.ByteAt(at) .. " ";
		listed = listed .. "\n";
	}
	_names = null;
	return listed;
}

// What the random number generators start from.
uint _Seed();

// Colours.

// The parts `a`, `r`, `g` and `b` of a colour, each from 0 to 255. They are read and written as fields.
struct _Color
{
	int a() const { return self >>> 24; }
	int r() const { return self >> 16 & 255; }
	int g() const { return self >> 8 & 255; }
	int b() const { return self & 255; }
	void a(int value) { self = self & 0x00FFFFFF | (value & 255) << 24; }
	void r(int value) { self = self & 0xFF00FFFF | (value & 255) << 16; }
	void g(int value) { self = self & 0xFFFF00FF | (value & 255) << 8; }
	void b(int value) { self = self & 0xFFFFFF00 | value & 255; }
}

String _ColorText(Color c) { return String.Format("%02x %02x %02x", c.r, c.g, c.b); }

int _ColorOfParts(int a, int r, int g, int b)
{
	return clamp(a, 0, 255) << 24 | clamp(r, 0, 255) << 16 | clamp(g, 0, 255) << 8 | clamp(b, 0, 255);
}

int _ColorOf(String text)
{
	String named = " black=000000 white=ffffff red=ff0000 green=00ff00 blue=0000ff yellow=ffff00"
		" cyan=00ffff magenta=ff00ff gray=bebebe grey=bebebe orange=ffa500 purple=a020f0 brown=a52a2a"
		" pink=ffc0cb gold=ffd700 navy=000080 maroon=b03060 tan=d2b48c violet=ee82ee turquoise=40e0d0"
		" darkred=8b0000 darkgreen=006400 darkblue=00008b darkgray=a9a9a9 lightblue=add8e6"
		" lightgray=d3d3d3 lightgreen=90ee90 skyblue=87ceeb";
	String key = " " .. _Replace(_AsciiLower(text), " ", "") .. "=";
	int found = named.IndexOf(key);
	if (found >= 0) return named.Mid(found + key.Length(), 6).ToInt(16);

	String digits = text.ByteAt(0) == "#" ? text.Mid(1) : text;
	Array<String> parts;
	digits.Split(parts, " ", TOK_SKIPEMPTY);
	if (parts.Size() == 1 && (digits.Length() == 3 || digits.Length() == 6))
	{
		int width = digits.Length() / 3;
		parts.Clear();
		for (int i = 0; i < 3; i++) parts.Push(digits.Mid(i * width, width));
	}
	int rgb = 0;
	for (int i = 0; i < 3 && parts.Size() == 3; i++)
	{
		// A single digit stands for itself twice.
		String pair = parts[i] .. parts[i];
		if (!_HasOnly(pair, "0123456789abcdefABCDEF")) break;
		rgb = rgb << 8 | pair.Left(2).ToInt(16);
		if (i == 2) return rgb;
	}
	if (text != "") ThrowAbortException("Pentad does not know the colour \"%s\"; write it as \"rr gg bb\"", text);
	return 0;
}
