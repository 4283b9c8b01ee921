version "4.15.1"

// Drawing and sound do nothing. The screen is 1920 by 1080, every character is 8 by 8, and every picture
// is 64 by 64. A picture exists if a loaded package has a lump of that name.

TextureID _Picture(String wanted)
{
	if (wanted == "") return 0;
	int lump = wanted.IndexOf("/") >= 0 ? _LastLumpAt(_AsciiLower(wanted)) : _LastLumpCalled(wanted);
	return lump < 0 ? -1 : lump + 1;
}

extend struct TexMan
{
	static TextureID _CheckForTexture(String wanted) { return _Picture(wanted); }
	static String _GetName(TextureID picture) { return picture.IsValid() ? _LumpShortName(int(picture) - 1) : ""; }
	static int, int _GetSize() { return 64, 64; }
	static Vector2 _GetScaledSize() { return (64, 64); }
	static Vector2 _GetScaledOffset() { return (0, 0); }
	static int _CheckRealHeight() { return 64; }
	static void _SetCameraToTexture() {}
}

extend class _Globals
{
	static void BeforeStatusBar()
	{
		if (StatusBar) return;
		StatusBar = new("BaseStatusBar");
		StatusBar.CPlayer = players[0];
	}

	static void BeforeSmallFont() { SmallFont = _FontNamed(); }
	static void BeforeBigFont() { BigFont = _FontNamed(); }
	static void BeforeConFont() { ConFont = _FontNamed(); }
	static void BeforeNewSmallFont() { NewSmallFont = _FontNamed(); }
	static void BeforeNewConsoleFont() { NewConsoleFont = _FontNamed(); }
	static void BeforeOriginalSmallFont() { OriginalSmallFont = _FontNamed(); }
	static void BeforeCleanXFac() { CleanXFac = 5; }
	static void BeforeCleanYFac() { CleanYFac = 5; }
	static void BeforeCleanXFac_1() { CleanXFac_1 = 2; }
	static void BeforeCleanYFac_1() { CleanYFac_1 = 2; }
}

extend struct Font
{
	static Font _FindFont() { return _FontNamed(); }
	static Font _GetFont() { return _FontNamed(); }
	static int _GetHeight() { return 8; }
	static int _GetCharWidth() { return 8; }
	static int _GetGlyphHeight() { return 8; }
	static int _StringWidth(String text) { return 8 * _Localised(text).CodePointCount(); }
	static bool _CanPrint() { return true; }
	static int _FindFontColor() { return Font.CR_UNTRANSLATED; }

	// Only where the text has a new line.
	static BrokenLines _BreakLines(String text)
	{
		let made = new("BrokenLines");
		text.Split(made._lines, "\n");
		return made;
	}
}

extend class BrokenLines
{
	Array<String> _lines;

	int _Count() { return _lines.Size(); }
	String _StringAt(int line) { return uint(line) < uint(_Count()) ? _lines[line] : ""; }
	int _StringWidth(int line) { return Font._StringWidth(_StringAt(line)); }
}

// No menu opens, and no key is bound.
extend class Menu
{
	static Menu _GetCurrentMenu() { return null; }
	static void _SetMenu() {}
	static void _MenuSound() {}
}

extend struct KeyBindings
{
	static int, int _GetKeysForCommand() { return 0, 0; }
	static void _GetAllKeysForCommand() {}
	static String _GetBinding() { return ""; }
	static String _NameKeys() { return ""; }
	static String _NameAllKeys() { return ""; }
}

extend struct Screen
{
	static int _GetWidth() { return 1920; }
	static int _GetHeight() { return 1080; }
	static double _GetAspectRatio() { return 16. / 9; }
	static int, int, int, int _GetViewWindow() { return 0, 0, 1920, 1080; }
	static int, int, int, int _GetClipRect() { return 0, 0, -1, -1; }
	static void _Clear() {}
	static void _ClearClipRect() {}
	static void _ClearStencil() {}
	static void _ClearTransform() {}
	static void _Dim() {}
	static void _DrawChar() {}
	static void _DrawFrame() {}
	static void _DrawLine() {}
	static void _DrawLineFrame() {}
	static void _DrawShape() {}
	static void _DrawShapeFill() {}
	static void _DrawText() {}
	static void _DrawTexture() {}
	static void _DrawThickLine() {}
	static void _EnableStencil() {}
	static void _SetClipRect() {}
	static void _SetStencil() {}
	static void _SetTransform() {}
}

extend class Shape2D
{
	static void _Clear() {}
	static void _PushCoord() {}
	static void _PushTriangle() {}
	static void _PushVertex() {}
	static void _SetTransform() {}
}

extend class Shape2DTransform
{
	static void _Clear() {}
	static void _Rotate() {}
	static void _Scale() {}
	static void _Translate() {}
}

extend class HUDFont
{
	static HUDFont _Create(Font letters)
	{
		let made = new("HUDFont");
		if (_IfDeclared) made.mFont = letters;
		return made;
	}
}

mixin class _AnyStatusBar
{
	static void _BeginHUD() {}
	static void _BeginStatusBar() {}
	static void _DrawImage() {}
	static void _DrawString() {}
	static void _DrawTexture() {}
	static void _Fill() {}
	static void _SetClipRect() {}
	static void _SetSize() {}
}

extend class BaseStatusBar
{
	mixin _AnyStatusBar;

	static void _AttachMessage() {}
	static void _DetachMessage() {}
	static void _DetachMessageID() {}
	static void _ReceivedWeapon() {}
	static void _SetMugShotState() {}
}

extend class StatusBarCore { mixin _AnyStatusBar; }

extend struct Shader
{
	static void _SetEnabled() {}
	static void _SetUniform1f() {}
	static void _SetUniform1i() {}
	static void _SetUniform2f() {}
	static void _SetUniform3f() {}
}

extend struct PPShader
{
	static void _SetEnabled() {}
	static void _SetUniform1f() {}
	static void _SetUniform1i() {}
	static void _SetUniform2f() {}
	static void _SetUniform3f() {}
}

extend struct Translation
{
	static TranslationID _GetID(Name wanted) { return wanted; }
}

extend struct Console
{
	static void _HideConsole() {}
	static void _MidPrint() {}
}

extend struct LevelLocals
{
	static void _ChangeSky() {}
	static void _SetInterMusic() {}
	static void _SpawnParticle() {}
}

extend class Object
{
	static double _S_GetLength() { return 0; }
	static void _MarkSound() {}
	static void _S_ChangeMusic() {}
	static void _S_PauseSound() {}
	static void _S_ResumeSound() {}
	static void _S_Sound() {}
	static void _S_StartSound() {}
	static void _S_StartSoundAt() {}
	static void _SetMusicVolume() {}
}

extend class Actor
{
	static bool _IsActorPlayingSound() { return false; }
	static double _GetBobOffset() { return 0; }
	static void _A_AttachLight() {}
	static void _A_AttachLightDef() {}
	static void _A_ChangeModel() {}
	static void _A_OverlayFlags() {}
	static void _A_OverlayPivot() {}
	static void _A_OverlayPivotAlign() {}
	static void _A_OverlayRenderStyle() {}
	static void _A_OverlayRotate() {}
	static void _A_OverlayScale() {}
	static void _A_OverlayTranslation() {}
	static void _A_OverlayVertexOffset() {}
	static void _A_Pain() {}
	static void _A_PlaySound() {}
	static void _A_PlaySoundEx() {}
	static void _A_PlayerScream() {}
	static void _A_Print() {}
	static void _A_PrintBold() {}
	static void _A_Quake() {}
	static void _A_QuakeEx() {}
	static void _A_RemoveLight() {}
	static void _A_SetBlend() {}
	static void _A_SetMugshotState() {}
	static void _A_SetTranslation() {}
	static void _A_SetViewAngle() {}
	static void _A_SetViewPitch() {}
	static void _A_SetViewRoll() {}
	static void _A_SoundPitch() {}
	static void _A_SoundVolume() {}
	static void _A_SpawnParticle() {}
	static void _A_SpawnParticleEx() {}
	static void _A_SprayDecal() {}
	static void _A_StartSound() {}
	static void _A_StartSoundIfNotSame() {}
	static void _A_StopSound() {}
	static void _A_StopSoundEx() {}
	static void _A_StopSounds() {}
	static void _BloodSplatter() {}
	static void _ClearFOVInterpolation() {}
	static void _ClearInterpolation() {}
	static void _CopyBloodColor() {}
	static void _DisplayNameTag() {}
	static void _DrawSplash() {}
	static void _Howl() {}
	static void _PlayActiveSound() {}
	static void _PlayBounceSound() {}
	static void _PlayPushSound() {}
	static void _PlaySpawnSound() {}
	static void _SetAnimation() {}
	static void _SetViewPos() {}
	static void _SpawnBlood() {}
	static void _StartSoundSequence() {}
	static void _StopSoundSequence() {}
	static void _TraceBleed() {}
	static void _TraceBleedAngle() {}
}

extend class Inventory
{
	static void _PrintPickupMessage(bool isSeen, String text) { if (isSeen && text != "") _PrintLine(_Localised(text)); }
}

extend class PlayerPawn
{
	static void _CheckMusicChange() {}
	static void _MarkPlayerSounds() {}
}
