enum DrawTextureTags { DTA_Clean = 1 }
enum EMonospacing { Mono_Off, Mono_CellLeft }

struct Font native
{
	enum EColorRange { CR_RED, CR_GOLD }
	native int GetHeight();
}

struct Screen native
{
	native static vararg void DrawText(Font font, int normalcolor, double x, double y, String text, ...);
}

class HUDFont native ui
{
	native static HUDFont Create(Font fnt, int spacing = 0, EMonospacing monospacing = Mono_Off);
}

class BaseStatusBar native ui
{
	enum DI_Flags { DI_SCREEN_LEFT_BOTTOM = 1 }
	native PlayerInfo CPlayer;
	virtual void Init() {}
	virtual void Draw(int state, double TicFrac) {}
	native void SetSize(int height, int vwidth, int vheight);
	native void BeginHUD();
	native void DrawString(HUDFont font, String text, Vector2 pos, int flags = 0, double alpha = 1);
	native static String FormatNumber(int number, int minsize = 0);
}

class Menu native ui
{
	enum EMenuKey { MKEY_Clear }
	native static void MenuSound(Name snd);
	virtual bool MenuEvent(int mkey, bool fromcontroller) { return false; }
}

class OptionMenuItem ui { virtual bool Activate() { return false; } }
class OptionMenuItemSubmenu : OptionMenuItem { void Init(String label, Name command) {} }
class OptionMenuDescriptor ui { Array<OptionMenuItem> mItems; }

class OptionMenu : Menu
{
	OptionMenuDescriptor mDesc;
	virtual void Init(Menu parent = null, OptionMenuDescriptor desc = null) { mDesc = desc; }
}
