version "4.15.1"

// Console variables, printing, localised text and colours.

int _VariableRow(String key);
String _VariableDefault(int row);
Array<int> _VariableTypes();

enum _VariableType { _BOOL, _INT, _FLOAT, _TEXT, _COLOR }

// There is one player, so a `user` variable has one value too.
class _Variable
{
	int row;
	// Only a string has the one, and only the others have the other.
	String written;
	double number;

	int Type() { return _VariableTypes()[row]; }

	int Integer()
	{
		if (Type() != _TEXT) return number;
		return written ~== "true" ? 1 : written.ToInt();
	}

	double Real() { return _Single(Type() == _TEXT ? written.ToDouble() : number); }

	String Text()
	{
		switch (Type())
		{
		case _BOOL: return number != 0 ? "true" : "false";
		case _INT: return "" .. Integer();
		case _FLOAT: return String.Format("%g", number);
		case _COLOR: return _ColorText(Integer());
		default: return written;
		}
	}

	void SetNumber(double value, String asText)
	{
		written = asText;
		number = Type() == _BOOL ? double(value != 0) : Type() == _FLOAT ? _Single(value) : double(int(value));
	}

	void SetText(String value)
	{
		if (Type() == _FLOAT) SetNumber(value.ToDouble(), value);
		else SetNumber(Type() == _COLOR ? _EngineColorOf(value) : value ~== "true" ? 1 : value.ToInt(), value);
	}

	static _Variable AtDefault(int row)
	{
		let made = new();
		made.row = row;
		made.SetText(_VariableDefault(row));
		return made;
	}
}

float _single;

// Rounded as a `float` is.
double _Single(double value)
{
	_single = value;
	return _single;
}

Map<Name, _Variable> _variables;

_Variable _VariableNamed(Name wanted)
{
	let [known, isKnown] = _variables.CheckValue(wanted);
	if (isKnown) return known;
	int row = _VariableRow(_AsciiLower(wanted));
	if (row >= 0) known = _Variable.AtDefault(row);
	_variables.Insert(wanted, known);
	return known;
}

// What a variable's bare name gives.
int _IntegerVariable(Name wanted) { return _VariableNamed(wanted).Integer(); }
double _RealVariable(Name wanted) { return _VariableNamed(wanted).Real(); }
String _TextVariable(Name wanted) { return _VariableNamed(wanted).Text(); }

Map<Name, CVar> _handles;

extend struct CVar
{
	_Variable _own;

	static CVar _FindCVar(Name wanted)
	{
		let own = _VariableNamed(wanted);
		if (own && !_handles.CheckKey(wanted))
		{
			let made = new("CVar");
			made._own = own;
			_handles.Insert(wanted, made);
		}
		return _handles.GetIfExists(wanted);
	}

	static CVar _GetCVar(Name wanted) { return _FindCVar(wanted); }
	int _GetRealType() { return _own.Type(); }
	int _GetInt() { return _own.Integer(); }
	double _GetFloat() { return _own.Real(); }
	String _GetString() { return _own.Text(); }
	int _GetDefaultInt() { return _Variable.AtDefault(_own.row).Integer(); }
	double _GetDefaultFloat() { return _Variable.AtDefault(_own.row).Real(); }
	String _GetDefaultString() { return _Variable.AtDefault(_own.row).Text(); }
	void _SetInt(int value) { _own.SetNumber(value, "" .. value); }
	void _SetFloat(double value) { _own.SetNumber(_Single(value), String.Format("%g", _Single(value))); }
	void _SetString(String value) { _own.SetText(value); }
	void _ResetToDefault() { _own.SetText(_VariableDefault(_own.row)); }
}

extend struct Console
{
	static void _PrintfEx(int level, String text) { _PrintLine(text); }
	static void _DebugPrintf() {}
}

extend class Actor
{
	static double _GetCVar(String wanted) { return _VariableNamed(wanted) ? _VariableNamed(wanted).Real() : 0; }
	static String _GetCVarString(String wanted) { return _VariableNamed(wanted) ? _VariableNamed(wanted).Text() : ""; }
	static void _A_Log(String text) { _PrintLine(_Localised(text)); }
	static void _A_LogInt(int number) { Console.Printf("%d", number); }
	static void _A_LogFloat(double number) { Console.Printf("%g", number); }
}

int _TranslationRow(String key);
String _Translation(int row);

String _Translated(String label)
{
	String key = label;
	// A text may stand for another label's. The bound ends a cycle.
	for (int hops = 0; hops < 100; hops++)
	{
		int row = _TranslationRow(_AsciiLower(key));
		if (row < 0) break;
		String text = _Translation(row);
		if (text.Left(2) != "$$") return text;
		key = text.Mid(2);
	}
	return label;
}

String _Localised(String text) { return text.ByteAt(0) == "$" ? _Translated(text.Mid(1)) : text; }

extend struct StringTable
{
	static String _Localize(String text, bool isPrefixed) { return isPrefixed ? _Localised(text) : _Translated(text); }
}

int _ColorNamed(String key);

// What is neither a name nor hexadecimal counts as 0, part by part.
int _EngineColorOf(String text)
{
	int rgb = _ColorNamed(_AsciiLower(text));
	if (rgb >= 0) return rgb;
	String digits = "0123456789abcdefABCDEF";
	Array<String> parts;
	if (text.ByteAt(0) == "#")
	{
		int width = _Length(text) == 7 ? 2 : _Length(text) == 4 ? 1 : 0;
		for (int i = 0; i < 3; i++) parts.Push(text.Mid(1 + i * width, width));
	}
	else if (_Length(text) == 6 && _HasOnly(text, digits)) return text.ToInt(16);
	else text.Split(parts, " ", TOK_SKIPEMPTY);
	parts.Resize(3);
	rgb = 0;
	foreach (part : parts)
	{
		// A single digit stands for itself twice.
		String pair = _Slice(part .. part, 0, 2);
		rgb = rgb << 8 | (_HasOnly(pair, digits) ? pair.ToInt(16) : 0);
	}
	return rgb;
}
