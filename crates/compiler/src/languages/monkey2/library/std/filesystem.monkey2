' Nothing here fails: trouble gives False, 0 or something empty.
Namespace std.filesystem
Using std..

Function _Kind:Int( path:_Utf8 )="path.kind"
Function _Size:Long( path:_Utf8 )="path.size"
Function _Modified:Long( path:_Utf8 )="path.modified"
Function _List:_Utf8( path:_Utf8 )="path.list"
Function _MakeFolder:Bool( path:_Utf8 )="path.create_folder"
Function _Remove:Bool( path:_Utf8 )="path.remove"

Enum FileType
	None,File,Directory,Unknown
End

Const FILETYPE_NONE:=FileType.None
Const FILETYPE_FILE:=FileType.File
Const FILETYPE_DIR:=FileType.Directory
Const FILETYPE_UNKNOWN:=FileType.Unknown

' The names of the imported files and folders in a folder.
Function _AssetsIn:StringStack( path:String )
	Local folder:=_AssetName( path ),found:=New StringStack
	If folder folder+="/"
	For Local name:=Eachin _AssetNames().Split( "~n" )
		Local first:=name.Slice( folder.Length ).Split( "/" )[0]
		If name.StartsWith( folder ) And first And Not found.Contains( first ) found.Add( first )
	Next
	Return found
End

' `FileType.None` if nothing is there.
Function GetFileType:FileType( path:String )
	If _FindAsset( path )>=0 Return FileType.File
	If Not _AssetsIn( path ).Empty Return FileType.Directory
	Return Cast<FileType>( _Kind( _OnDisk( path ) ) )
End

Function GetFileSize:Long( path:String )
	Local asset:=_FindAsset( path )
	Return asset>=0 ? _Units( _Asset( asset ) ) Else _Size( _OnDisk( path ) )
End

' The time of the last change, in seconds since 1970.
Function GetFileTime:Long( path:String )
	Return _Modified( _OnDisk( path ) )
End

Function _RealDir:String( path:String )
	Local real:=_Forward( _Decode( _Real( _OnDisk( path ) ) ) )
	Return real.EndsWith( "/" ) ? real Else real+"/"
End

' The working directory, with a slash at its end.
Function CurrentDir:String()
	Return _currentDir ?Else _RealDir( "." )
End

Function ChangeDir( path:String )
	If _Kind( _OnDisk( path ) )=Int( FileType.Directory ) _currentDir=_RealDir( path )
End

Function SetAssetsDir( path:String )
	_assetsDir=path ? RealPath( StripSlashes( path ) )+"/" Else ""
End

' The absolute path. Any `.` or `..` before the last part is resolved as text.
Function RealPath:String( path:String )
	path=_Expand( path )
	Local root:=ExtractRootDir( path ),parts:=path.Slice( root.Length ).Split( "/" )
	Local folder:=root ?Else CurrentDir()
	For Local part:=Eachin parts.Slice( 0,-1 )
		If part=".." folder=ExtractDir( folder ) Else If part And part<>"." folder+=part+"/"
	Next
	Return folder+parts[parts.Length-1]
End

' The names in a folder, in no particular order.
Function LoadDir:String[]( path:String )
	Local names:=_AssetsIn( path ),imported:=names.Slice( 0 )
	For Local name:=Eachin _Decode( _List( _OnDisk( path ) ) ).Split( "/" )
		If name And Not imported.Contains( name ) names.Add( name )
	Next
	Return names.ToArray()
End

' `recursive` makes the folders above it too, and `clean` empties it if it exists.
Function CreateDir:Bool( path:String,recursive:Bool=True,clean:Bool=False )
	Local above:=ExtractDir( path )
	If recursive And above And Not IsRootDir( above ) And Not _Kind( _OnDisk( above ) ) CreateDir( above )
	If clean And Not DeleteDir( path,True ) Return False
	Return _MakeFolder( _OnDisk( path ) ) Or _Kind( _OnDisk( path ) )=Int( FileType.Directory )
End

Function CreateFile:Bool( path:String,createDir:Bool=True )
	If createDir CreateDir( ExtractDir( path ) )
	Return _Save( Null,path )
End

' Gives whether nothing is there afterwards.
Function DeleteFile:Bool( path:String )
	Return _Remove( _OnDisk( path ) ) Or GetFileType( path )=FileType.None
End

' Gives whether nothing is there afterwards. A link is removed, and what it leads to is left.
Function DeleteDir:Bool( path:String,recursive:Bool=False )
	If GetFileType( path )<>FileType.Directory Return GetFileType( path )=FileType.None
	If DeleteFile( path ) Return True
	If Not recursive Or _IsLink( path ) Return False
	For Local name:=Eachin LoadDir( path )
		If Not (DeleteFile( path+"/"+name ) Or DeleteDir( path+"/"+name,True )) Return False
	Next
	Return DeleteFile( path )
End

Function _IsLink:Bool( path:String )
	Local name:=StripDir( path )
	Return name<>"." And name<>".." And _RealDir( path )<>_RealDir( ExtractDir( path ) ?Else "." )+name+"/"
End

Function CopyFile:Bool( source:String,target:String )
	If GetFileType( source )<>FileType.File Return False
	Local contents:=_Load( source )
	Return contents.exists And _Save( contents.bytes,target )
End

Function CopyDir:Bool( source:String,target:String,recursive:Bool=True )
	If GetFileType( source )<>FileType.Directory Return False
	Local names:=LoadDir( source )
	If Not CreateDir( target ) Return False
	For Local name:=Eachin names
		Select GetFileType( source+"/"+name )
		Case FileType.File
			If Not CopyFile( source+"/"+name,target+"/"+name ) Return False
		Case FileType.Directory
			If recursive And Not CopyDir( source+"/"+name,target+"/"+name ) Return False
		End
	Next
	Return True
End
