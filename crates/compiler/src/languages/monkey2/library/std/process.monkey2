Namespace std.filesystem
Using std..

Function _ArgumentCount:Int()="process.argument_count"
Function _Argument:UByte[]( index:Int )="process.argument"
Function _Variable:_Utf8( name:_Utf8 )="process.variable"
Function _Real:_Utf8( path:_Utf8 )="path.real"

' A program changes its variables only for itself and for the commands that it runs.
Global _variables:=New StringMap<String>
Global _settings:=New StringMap<String>

' The program itself, then its arguments.
Function AppArgs:String[]()
	Local arguments:=New String[_ArgumentCount()]
	For Local i:=0 Until arguments.Length
		arguments[i]=_Decode( _OfBytes( _Argument( i ) ) )
	Next
	Return arguments
End

' The program's own file: its source, or its `.pbc`.
Function AppPath:String()
	If _ArgumentCount()=0 Return ""
	Local given:=_OfBytes( _Argument( 0 ) )
	Return _Forward( _Decode( _Real( given ) ) ?Else _Decode( given ) )
End

Function AppDir:String()
	Return ExtractDir( AppPath() )
End

' An environment variable.
Function GetEnv:String( name:String,otherwise:String="" )
	If _variables.Contains( name ) Return _variables[name]
	Local found:=_Decode( _Variable( _Encode( name ) ) )
	Return found ? found.Slice( 1 ) Else otherwise
End

Function SetEnv( name:String,value:String )
	_variables[name]=value
End

Function GetConfig:String( name:String,otherwise:String="" )
	Return _settings[name] ?Else otherwise
End

Function SetConfig( name:String,value:String )
	_settings[name]=value
End

Function HomeDir:String()
	Return _Forward( GetEnv( "HOME",GetEnv( "USERPROFILE" ) ) )+"/"
End

Function DesktopDir:String()
	Return HomeDir()+"Desktop/"
End
