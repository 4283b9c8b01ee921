version "4.15.1"

// `Wads`: the files of the loaded packages.

Array<int> _LumpNamespaces();
Array<int> _LumpContainers();
Array<int> _LumpIsReadable();
// For each lump, the one before it that has the same short name, or -1.
Array<int> _LumpNamesakes();
String _LumpShortName(int lump);
String _LumpFullName(int lump);
String _LumpContent(int lump);
int _LastLumpAt(String path);
int _LastLumpNamed(String shortName);

bool _IsLump(int lump) { return uint(lump) < uint(_LumpNamespaces().Size()); }
int _LastLumpCalled(String text) { return text == "" ? -1 : _LastLumpNamed(_AsciiUpper(text.Left(8))); }

extend struct Wads
{
	static int _GetNumLumps() { return _LumpNamespaces().Size(); }
	static String _GetLumpName(int lump) { return _IsLump(lump) ? _LumpShortName(lump) : ""; }
	static String _GetLumpFullName(int lump) { return _IsLump(lump) ? _LumpFullName(lump) : ""; }
	static int _GetLumpNamespace(int lump) { return _IsLump(lump) ? _LumpNamespaces()[lump] : 0; }
	static int _GetLumpContainer(int lump) { return _IsLump(lump) ? _LumpContainers()[lump] : -1; }
	static int _GetLumpLength(int lump) { return _IsLump(lump) ? _Length(_ReadLump(lump)) : -1; }
	static int _CheckNumForFullName(String path) { return _LastLumpAt(_AsciiLower(path.Mid(path.ByteAt(0) == "/"))); }

	static String _ReadLump(int lump)
	{
		if (!_IsLump(lump)) return "";
		if (!_LumpIsReadable()[lump])
		{
			ThrowAbortException("`%s` is a picture, a sound, a map or too large, so Pentad has not read it", _LumpFullName(lump));
		}
		return _LumpContent(lump);
	}

	static int _CheckNumForName(String wanted, int space, int container, bool isExact)
	{
		if (_Length(wanted) > 8 && (wanted.IndexOf("/") >= 0 || wanted.IndexOf(".") >= 0)) return -1;
		for (int lump = _LastLumpCalled(wanted); lump >= 0; lump = _LumpNamesakes()[lump])
		{
			int own = _LumpContainers()[lump];
			bool isInReach = container < 0 || own == container || (own < container && !isExact);
			if (isInReach && _LumpNamespaces()[lump] == space) return lump;
		}
		return -1;
	}

	static int _FindLump(String wanted, int start, int isAnywhere)
	{
		int first = -1;
		for (int lump = _LastLumpCalled(wanted); start >= 0 && lump >= start; lump = _LumpNamesakes()[lump])
		{
			if (isAnywhere || _LumpNamespaces()[lump] == 0) first = lump;
		}
		return first;
	}

	static int _FindLumpFullName(String wanted, int start, bool ignoresExtension)
	{
		for (int lump = start; _IsLump(lump); lump++)
		{
			String path = _LumpFullName(lump);
			int period = path.RightIndexOf(".");
			bool hasExtension = ignoresExtension && period > path.RightIndexOf("/");
			if (path ~== wanted || (hasExtension && path.Left(period) ~== wanted)) return lump;
		}
		return -1;
	}
}
