#Import "<std>"
Using std..
Function Main()
	For Local p:=Eachin New String[]( "a/b.c//","C:\x\.rc","/","//h/s","http://x/y.z","asset::n.t","$v/w","x.y/z","" )
		Print ExtractRootDir( p )+"|"+IsRootDir( p )+"|"+StripSlashes( p )+"|"+ExtractDir( p )+"|"+StripDir( p )+"|"+ExtractExt( p )+"|"+StripExt( p )
	Next
	Print RealPath( "/a/./b//../c/.." )
	SetConfig( "k","v" )
	Print GetConfig( "k" )+GetConfig( "none","-" )+" "+GetEnv( "PATH","hidden" )+" "+HomeDir()+" "+DesktopDir()
End
