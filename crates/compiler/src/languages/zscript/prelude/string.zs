// Strings. Positions and lengths count bytes. A method that is not `const` changes its variable.

enum EmptyTokenType { TOK_SKIPEMPTY, TOK_KEEPEMPTY }

const _BLANKS = " \t\n\r\v\f";

int _Length(String text) = "str.len";
uint8 _Byte(String text, int index) = "str.at";
String _Slice(String text, int start, int end) = "str8.slice";
int _Find(String text, String part, int from) = "str8.find";
int _FindLast(String text, String part, int last) = "str8.find_last";
String _Replace(String text, String old, String replacement) = "str8.replace";
String _OfByte(int code) = "str8.of_unit";
String _OfCodePoint(int code) = "str8.of_code_point";
String _AsciiUpper(String text) = "str8.ascii_upper";
String _AsciiLower(String text) = "str8.ascii_lower";

// The number of bytes from `start` on that are all in `set`.
int _Span(String text, int start, String set)
{
	int end = start;
	while (end < _Length(text) && _Find(set, _Slice(text, end, end + 1), 0) >= 0) end++;
	return end - start;
}

bool _HasOnly(String text, String set) { return text != "" && _Span(text, 0, set) == _Length(text); }

struct _String
{
	static String Format() = "built-in";
	void AppendFormat() = "built-in";
	uint Length() const = "built-in";
	bool IsEmpty() const { return _Length(self) == 0; }
	bool IsNotEmpty() const { return _Length(self) != 0; }

	String Left(int len) const { return Mid(0, len); }

	// A negative argument counts as a huge one.
	String Mid(int pos = 0, int len = int.Max) const
	{
		if (pos < 0) return "";
		return _Slice(self, pos, len < 0 || len > int.Max - pos ? int.Max : pos + len);
	}

	int ByteAt(int pos) const { return uint(pos) < Length() ? _Byte(self, pos) : 0; }
	int CharCodeAt(int pos) const { return ByteAt(pos) << 24 >> 24; }
	String CharAt(int pos) const { return Mid(pos, 1); }

	int IndexOf(String substr, int startIndex = 0) const
	{
		return startIndex > 0 && startIndex >= _Length(self) ? -1 : _Find(self, substr, startIndex);
	}

	int RightIndexOf(String substr, int endIndex = int.Max) const { return _FindLast(self, substr, endIndex); }

	int LastIndexOf(String substr, int endIndex = int.Max) const
	{
		int start = _FindLast(self, substr, endIndex - _Length(substr));
		return start < 0 ? -1 : start + _Length(substr) - 1;
	}

	static int CharUpper(int ch) = "char.upper";
	static int CharLower(int ch) = "char.lower";
	String MakeUpper() const { return _InCase(true); }
	String MakeLower() const { return _InCase(false); }
	void ToUpper() { self = _AsciiUpper(self); }
	void ToLower() { self = _AsciiLower(self); }

	String _InCase(bool upper) const
	{
		// The ASCII letters need no decoding.
		String text = upper ? _AsciiUpper(self) : _AsciiLower(self), done;
		int copied = 0;
		for (int pos = 0; pos < _Length(text);)
		{
			let [code, next] = text.GetNextCodePoint(pos);
			if (code >= 128)
			{
				done = done .. _Slice(text, copied, pos) .. _OfCodePoint(upper ? CharUpper(code) : CharLower(code));
				copied = next;
			}
			pos = next;
		}
		return done .. text.Mid(copied);
	}

	int Compare(String other) const = "str.compare";
	int CompareNoCase(String other) const { return _AsciiLower(self).Compare(_AsciiLower(other)); }

	int ToInt(int base = 0) const = "parse.i32";
	double ToDouble() const = "parse.f64";

	// Without the blanks around it, and without a sign.
	String _Magnitude() const
	{
		String text = self;
		text.StripLeftRight();
		return text.ByteAt(0) == "+" || text.ByteAt(0) == "-" ? text.Mid(1) : text;
	}

	bool IsInt() const
	{
		String text = _AsciiLower(_Magnitude());
		if (text.Left(2) == "0x") return _HasOnly(text.Mid(2), "0123456789abcdef");
		return _HasOnly(text, text.ByteAt(0) == "0" ? "01234567" : "0123456789");
	}

	bool IsDouble() const
	{
		String text = _AsciiLower(_Magnitude()), digits = "0123456789";
		int end = _Span(text, 0, digits);
		if (text.ByteAt(end) == "." && _Span(text, end + 1, digits) > 0) end += 1 + _Span(text, end + 1, digits);
		if (end == 0 || end == _Length(text)) return end > 0;
		if (text.ByteAt(end) != "e") return false;
		return _HasOnly(text.Mid(end + 1 + min(_Span(text, end + 1, "+-"), 1)), digits);
	}

	// A byte that starts no UTF-8 sequence stands for itself.
	int, int GetNextCodePoint(int position) const
	{
		if (uint(position) >= Length()) return 0, position;
		int lead = ByteAt(position);
		int more = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
		int code = more == 0 ? lead : lead & 0x3F >> more;
		for (int i = 1; i <= more; i++)
		{
			int next = ByteAt(position + i);
			if (next >> 6 != 2) return lead, position + 1;
			code = code << 6 | next & 0x3F;
		}
		return code, position + 1 + more;
	}

	int CodePointCount() const
	{
		int count = 0, code = 0;
		for (int pos = 0; pos < _Length(self); count++) [code, pos] = GetNextCodePoint(pos);
		return count;
	}

	void Split(out Array<String> tokens, String delimiter, int keepEmpty = TOK_KEEPEMPTY) const
	{
		for (int start = 0; start <= _Length(self) && IsNotEmpty();)
		{
			int end = delimiter == "" ? -1 : _Find(self, delimiter, start);
			if (end < 0) end = _Length(self);
			if (end > start || keepEmpty == TOK_KEEPEMPTY) tokens.Push(_Slice(self, start, end));
			start = end + max(_Length(delimiter), 1);
		}
	}

	String Filter() const
	{
		String done, letters = "abcfnrtv", codes = "\a\b\c\f\n\r\t\v";
		int pos = 0;
		for (int slash; (slash = _Find(self, "\x5C", pos)) >= 0;)
		{
			done = done .. _Slice(self, pos, slash);
			pos = slash + 1;
			String next = CharAt(pos);
			int base = next ~== "x" ? 16 : 8;
			if (base == 16) pos++;
			int digits = base == 16 ? _Span(Mid(pos, 2), 0, "0123456789abcdefABCDEF") : _Span(Mid(pos, 3), 0, "01234567");
			if (base == 16 || digits > 0)
			{
				done = done .. _OfByte(Mid(pos, digits).ToInt(base));
				pos += digits;
				continue;
			}
			pos++;
			if (_HasOnly(next, letters)) next = codes.CharAt(letters.IndexOf(next));
			else if (next == "\n") continue;
			done = done .. next;
		}
		return done .. Mid(pos);
	}

	void Replace(String pattern, String replacement) { self = _Replace(self, pattern, replacement); }
	void Substitute(String str, String replace) { self = _Replace(self, str, replace); }
	void Truncate(int newLen) { self = Left(newLen); }
	void Remove(int index, int remLen) { self = Left(index) .. Mid(index).Mid(remLen); }
	void AppendCharacter(int c) { self = self .. _OfCodePoint(c); }

	void DeleteLastCharacter()
	{
		int last = _Length(self) - 1;
		while (last > 0 && ByteAt(last) >> 6 == 2) last--;
		self = _Slice(self, 0, last);
	}

	void StripLeft(String junk = "") { self = Mid(_Span(self, 0, junk == "" ? _BLANKS : junk)); }

	void StripRight(String junk = "")
	{
		int end = _Length(self);
		while (_HasOnly(CharAt(end - 1), junk == "" ? _BLANKS : junk)) end--;
		self = Left(end);
	}

	void StripLeftRight(String junk = "")
	{
		StripLeft(junk);
		StripRight(junk);
	}
}
