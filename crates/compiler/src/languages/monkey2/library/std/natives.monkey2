' How the rest of the library reaches files: those on the disk, and those that the program carries.
Namespace std.filesystem

Function _OpenFile:Int( path:UByte[],mode:Int )="file.open"
Function _CreateFile:Int( path:_Utf8,empties:Int )="file.create"
Function _ReadFile:_Utf8( file:Int,most:Int )="file.read_text"
Function _WriteFile:Int( file:Int,bytes:_Utf8 )="file.write_text"
Function _SeekFile:Int( file:Int,offset:Int,whence:Int )="file.seek"
Function _CloseFile:Int( file:Int )="file.close"
Function _AssetNames()="built-in"
Function _AssetBytes()="built-in"

' Empty until the program changes it. The process's own folder is left alone.
Global _currentDir:String
Global _assetsDir:String

' Where `asset::` leads, for a file that the program has not imported.
Function AssetsDir:String()
	Return _assetsDir ?Else AppDir()+"assets/"
End

Function _Expand:String( path:String )
	path=_Forward( path )
	Return path.StartsWith( "asset::" ) ? AssetsDir()+path.Slice( 7 ) Else path
End

' A path as the system is to be given it.
Function _OnDisk:_Utf8( path:String )
	path=StripSlashes( _Expand( path ) )
	Return _Encode( path And Not ExtractRootDir( path ) ? _currentDir+path Else path )
End

' What a path is called among the imported files; `/`, which none is, if it lies elsewhere.
Function _AssetName:String( path:String )
	If Not _AssetNames() Return "/"
	Local whole:=_Expand( path )+"/",top:=AssetsDir()
	Return whole.StartsWith( top ) ? StripSlashes( whole.Slice( top.Length ) ) Else "/"
End

' The position of an imported file, or -1. Of two with one name, the later counts.
Function _FindAsset:Int( path:String )
	Local name:=_AssetName( path ),names:=_AssetNames().Split( "~n" )
	For Local i:=names.Length-2 To 0 Step -1
		If names[i]=name Return i
	Next
	Return -1
End

Function _Asset:_Utf8( position:Int )
	Return _AssetBytes( position )
End

' Never empty, since it ends in a zero.
Function _Terminated:UByte[]( text:_Utf8 )
	Local bytes:=New UByte[_Units( text )+1]
	For Local i:=0 Until _Units( text )
		bytes[i]=_Byte( text,i )
	Next
	Return bytes
End

' Gives -1 if it fails.
Function _Open:Int( path:String,mode:String )
	Select mode
	Case "r","rb" Return _OpenFile( _Terminated( _OnDisk( path ) ),0 )
	Case "rw","r+","r+b","rb+" Return _OpenFile( _Terminated( _OnDisk( path ) ),2 )
	Case "w","wb","w+","w+b","wb+" Return _CreateFile( _OnDisk( path ),1 )
	Case "a","ab"
		Local file:=_CreateFile( _OnDisk( path ),0 )
		_SeekFile( file,0,2 )
		Return file
	End
	Return -1
End

Struct _Contents
	Field exists:Bool,bytes:_Utf8
End

Function _Load:_Contents( path:String )
	Local contents:_Contents,asset:=_FindAsset( path ),file:=asset<0 ? _Open( path,"r" ) Else -1
	contents.exists=asset>=0 Or file>=0
	contents.bytes=asset>=0 ? _Asset( asset ) Else _ReadFile( file,$7FFFFFFF )
	_CloseFile( file )
	Return contents
End

Function _Save:Bool( bytes:_Utf8,path:String )
	Local file:=_Open( path,"w" ),isWritten:=_WriteFile( file,bytes )=0
	Return _CloseFile( file )=0 And isWritten
End
