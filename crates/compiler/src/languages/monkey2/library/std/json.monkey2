Namespace std.json
Using std..

' What `Parse` and `Load` throw, if they are asked to.
Class JsonError Extends Throwable
End

' The base of all JSON values, and JSON's null. Its conversions never fail.
Class JsonValue
	Const NullValue:=New JsonValue

	' A fault gives Null, or throws a `JsonError` if that is asked for.
	Function Parse:JsonValue( text:String,throws:Bool=False )
		Return _ParseJson( text,throws )
	End

	Function Load:JsonValue( path:String,throws:Bool=False )
		Local text:=LoadString( path )
		Return text ? Parse( text,throws ) Else Null
	End

	Method Save:Bool( path:String )
		Return SaveString( ToJson(),path )
	End

	Property IsNull:Bool()
		Return Self=NullValue
	End

	Property IsBool:Bool() Virtual
		Return False
	End

	Property IsNumber:Bool() Virtual
		Return False
	End

	Property IsString:Bool() Virtual
		Return False
	End

	Property IsArray:Bool() Virtual
		Return False
	End

	Property IsObject:Bool() Virtual
		Return False
	End

	Method ToBool:Bool() Virtual
		Return False
	End

	Method ToNumber:Double() Virtual
		Return 0
	End

	Method ToString:String() Virtual
		Return IsNull ? "null" Else ""
	End

	Method ToArray:Stack<JsonValue>() Virtual
		Return Null
	End

	Method ToObject:StringMap<JsonValue>() Virtual
		Return Null
	End

	' The value as JSON text.
	Method ToJson:String() Virtual
		Return _Text( "" )
	End

	Method _Text:String( indent:String ) Virtual
		Return "null"
	End

	Function _TextOf:String( value:JsonValue,indent:String )
		If Not value Return "null"
		Return value.IsArray Or value.IsObject ? value._Text( indent ) Else value.ToJson()
	End
End

Class JsonBool Extends JsonValue
	Const TrueValue:=New JsonBool( True ),FalseValue:=New JsonBool( False )

	Field _data:Bool

	Method New( data:Bool=False )
		_data=data
	End

	Property Data:Bool()
		Return _data
	Setter( value:Bool )
		_data=value
	End

	Property IsBool:Bool() Override
		Return True
	End

	Method ToBool:Bool() Override
		Return _data
	End

	Method ToNumber:Double() Override
		Return _data
	End

	Method ToString:String() Override
		Return _data ? "true" Else "false"
	End

	Method _Text:String( indent:String ) Override
		Return ToString()
	End
End

Class JsonNumber Extends JsonValue
	Field _data:Double

	Method New( data:Double=0 )
		_data=data
	End

	Property Data:Double()
		Return _data
	Setter( value:Double )
		_data=value
	End

	Property IsNumber:Bool() Override
		Return True
	End

	Method ToBool:Bool() Override
		Return _data
	End

	Method ToNumber:Double() Override
		Return _data
	End

	Method ToString:String() Override
		Return _data
	End

	Method _Text:String( indent:String ) Override
		Return ToString()
	End
End

Class JsonString Extends JsonValue
	Field _data:String

	Method New( data:String="" )
		_data=data
	End

	Property Data:String()
		Return _data
	Setter( value:String )
		_data=value
	End

	Property IsString:Bool() Override
		Return True
	End

	Method ToBool:Bool() Override
		Return _data
	End

	Method ToNumber:Double() Override
		Return Double( _data )
	End

	Method ToString:String() Override
		Return _data
	End

	Method _Text:String( indent:String ) Override
		Local text:=_data.Replace( "\","\\" ).Replace( "~q","\~q" )
		Return "~q"+text.Replace( "~n","\n" ).Replace( "~r","\r" ).Replace( "~t","\t" )+"~q"
	End
End

Class JsonArray Extends JsonValue
	Field _data:Stack<JsonValue>

	Method New( length:Int=0 )
		_data=New Stack<JsonValue>( length )
	End

	Method New( data:JsonValue[] )
		_data=New Stack<JsonValue>( data )
	End

	Method New( data:Stack<JsonValue> )
		_data=data
	End

	Property Data:Stack<JsonValue>()
		Return _data
	Setter( value:Stack<JsonValue> )
		_data=value
	End

	Property IsArray:Bool() Override
		Return True
	End

	Method ToArray:Stack<JsonValue>() Override
		Return _data
	End

	Property Empty:Bool()
		Return _data.Empty
	End

	Property Length:Int()
		Return _data.Length
	End

	Method All:Stack<JsonValue>.Iterator()
		Return _data.All()
	End

	Method Add( value:JsonValue )
		_data.Add( value )
	End

	Method Push( value:JsonValue )
		_data.Add( value )
	End

	' Null if it is out of range.
	Operator[]:JsonValue( index:Int )
		Return index>=0 And index<Length ? _data[index] Else Null
	End

	Operator[]=( index:Int,value:JsonValue )
		If index>=0 And index<Length _data[index]=value
	End

	Method GetValue:JsonValue( index:Int )
		Return _data[index]
	End

	Method SetValue( index:Int,value:JsonValue )
		_data[index]=value
	End

	Method GetBool:Bool( index:Int )
		Return GetValue( index )?.ToBool()
	End

	Method GetNumber:Double( index:Int )
		Return GetValue( index )?.ToNumber()
	End

	Method GetString:String( index:Int )
		Return GetValue( index )?.ToString()
	End

	Method GetArray:JsonArray( index:Int )
		Return Cast<JsonArray>( GetValue( index ) )
	End

	Method GetObject:JsonObject( index:Int )
		Return Cast<JsonObject>( GetValue( index ) )
	End

	Method SetBool( index:Int,value:Bool )
		SetValue( index,value ? JsonBool.TrueValue Else JsonBool.FalseValue )
	End

	Method SetNumber( index:Int,value:Double )
		SetValue( index,New JsonNumber( value ) )
	End

	Method SetString( index:Int,value:String )
		SetValue( index,New JsonString( value ) )
	End

	Method SetArray( index:Int,value:JsonValue[] )
		SetValue( index,New JsonArray( value ) )
	End

	Method SetArray( index:Int,value:Stack<JsonValue> )
		SetValue( index,New JsonArray( value ) )
	End

	Method SetObject( index:Int,value:StringMap<JsonValue> )
		SetValue( index,New JsonObject( value ) )
	End

	Method _Text:String( indent:String ) Override
		Local items:=New StringStack
		For Local value:=Eachin _data
			items.Add( _TextOf( value,indent ) )
		Next
		Return "["+items.Join( "," )+"]"
	End
End

Class JsonObject Extends JsonValue
	Field _data:StringMap<JsonValue>

	Method New( data:StringMap<JsonValue> =Null )
		_data=data ?Else New StringMap<JsonValue>
	End

	' Any other kind of value is a fault.
	Function Parse:JsonObject( text:String,throws:Bool=False )
		Local parsed:=Cast<JsonObject>( _ParseJson( text,throws ) )
		If throws And Not parsed Throw New JsonError
		Return parsed
	End

	Function Load:JsonObject( path:String,throws:Bool=False )
		Local text:=LoadString( path )
		Return text ? Parse( text,throws ) Else Null
	End

	Property Data:StringMap<JsonValue>()
		Return _data
	Setter( value:StringMap<JsonValue> )
		_data=value
	End

	Property IsObject:Bool() Override
		Return True
	End

	Method ToObject:StringMap<JsonValue>() Override
		Return _data
	End

	Property Empty:Bool()
		Return _data.Empty
	End

	Method Count:Int()
		Return _data.Count()
	End

	Method Contains:Bool( key:String )
		Return _data.Contains( key )
	End

	Method All:StringMap<JsonValue>.Iterator()
		Return _data.All()
	End

	Operator[]:JsonValue( key:String )
		Return _data[key]
	End

	Operator[]=( key:String,value:JsonValue )
		_data[key]=value
	End

	Method GetValue:JsonValue( key:String )
		Return _data[key]
	End

	Method SetValue( key:String,value:JsonValue )
		_data[key]=value
	End

	Method GetBool:Bool( key:String )
		Return GetValue( key )?.ToBool()
	End

	Method GetNumber:Double( key:String )
		Return GetValue( key )?.ToNumber()
	End

	Method GetString:String( key:String )
		Return GetValue( key )?.ToString()
	End

	Method GetArray:JsonArray( key:String )
		Return Cast<JsonArray>( GetValue( key ) )
	End

	Method GetObject:JsonObject( key:String )
		Return Cast<JsonObject>( GetValue( key ) )
	End

	Method SetBool( key:String,value:Bool )
		SetValue( key,value ? JsonBool.TrueValue Else JsonBool.FalseValue )
	End

	Method SetNumber( key:String,value:Double )
		SetValue( key,New JsonNumber( value ) )
	End

	Method SetString( key:String,value:String )
		SetValue( key,New JsonString( value ) )
	End

	Method SetArray( key:String,value:JsonValue[] )
		SetValue( key,New JsonArray( value ) )
	End

	Method SetArray( key:String,value:Stack<JsonValue> )
		SetValue( key,New JsonArray( value ) )
	End

	Method SetObject( key:String,value:StringMap<JsonValue> )
		SetValue( key,New JsonObject( value ) )
	End

	Method _Text:String( indent:String ) Override
		Local members:=New StringStack,inner:=indent+"~t"
		For Local it:=Eachin _data
			members.Add( inner+"~q"+it.Key.Replace( "~q","\~q" )+"~q:"+_TextOf( it.Value,inner ) )
		Next
		Return "{~n"+members.Join( ",~n" )+"~n"+indent+"}"
	End
End
