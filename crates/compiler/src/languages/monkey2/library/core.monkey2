' The keyword types, and what the compiler's own code calls. No program can write a name that
' starts with an underscore here.

Function _Abort( message:_Utf8 )="abort"
Function _AbortThrown( message:_Utf8,status:Int )="abort.thrown"
Function _Write( text:_Utf8 )="print.str"
Function _PrintLine( text:_Utf8 )="print.line"
Function _Encode:_Utf8( text:String )="str16.to_utf8"
Function _OfLong:String( n:Long )="str16.of_i64"
Function _OfULong:String( n:ULong )="str16.of_u64"
Function _OfDouble:String( x:Double,digits:Int )="str16.of_f64"
Function _ReadDouble:Double( text:_Utf8 )="parse.f64"
Function _Units<T>:Int( text:T )="str.len"
Function _Count<T>:Int( items:T[] )="array.count"
Function _Move<T>( target:T[],targetStart:Int,source:T[],start:Int,count:Int )="array.copy"

Function _Fail( message:String )
	_Abort( _Encode( message ) )
End

Function _Print( text:String )
	_PrintLine( _Encode( text ) )
End

Function _Uncaught( thrown:Throwable )
	_AbortThrown( _Encode( "nothing caught this "+(thrown ? thrown.InstanceType.Name Else "Null") ),0 )
End

Function _ParseDouble:Double( text:String )
	Return _ReadDouble( _Encode( text ) )
End

Function _ParseLong:Long( text:String )
	text=text.TrimStart()
	Local isNegative:=text.StartsWith( "-" ),value:Long
	For Local i:=Int( isNegative Or text.StartsWith( "+" ) ) Until text.Length
		If text[i]<48 Or text[i]>57 Exit
		value=value*10+(text[i]-48)
	Next
	Return isNegative ? -value Else value
End

Function _OutOfRange( index:Int,length:Int )
	Local start:="index "+index+" is out of range"
	If length=0 _Fail( start+": it is empty" )
	_Fail( start+": the last is "+(length-1) )
End

Function _Within:Int( index:Int,length:Int )
	If UInt( index )>=UInt( length ) _OutOfRange( index,length )
	Return index
End

Function _Area:Int( width:Int,height:Int )
	If width<0 Or height<0 _Fail( "an array's size cannot be negative" )
	If Long( width )*height>$7FFFFFFF _Fail( "the array has too many elements" )
	Return width*height
End

Function _RequireCount( size:Int,given:Int )
	If size<>given _Fail( "the array has "+size+" elements, but "+given+" values are given" )
End

' One bound of a slice.
Function _Bound:Int( bound:Int,least:Int,length:Int )
	If bound<0 bound+=length
	Return bound<least ? least Else (bound>length ? length Else bound)
End

' The base of every class.
Class Object
	' The class that the object was made from.
	Property InstanceType:TypeInfo()
		Return _Type()
	End
	Property DynamicType:TypeInfo()
		Return _Type()
	End
	' The compiler overrides this in every class.
	Method _Type:TypeInfo() Virtual
		Return Typeof<Object>
	End
End

' The base of everything that `Throw` can throw.
Class Throwable
End

' What `Typeof` gives.
Struct TypeInfo
	Field _name:String
	Property Name:String()
		Return _name
	End
	Operator To:String()
		Return _name
	End
End

Class _AnyBox
End

Class _Box<T> Extends _AnyBox
	Field value:T
End

' Holds a value of any type. `Cast<T>( v )` takes it out.
Struct Variant
	Field _type:TypeInfo
	Field _content:Object
	Property Type:TypeInfo()
		Return _type
	End
	Property DynamicType:TypeInfo()
		If Not _content Or _content Extends _AnyBox Return _type
		Return _content.InstanceType
	End
	Method _Refuse( wanted:String )
		_Fail( "the Variant holds "+(_type.Name ?Else "nothing")+", not "+wanted )
	End
End

Function _ToVariant<T>:Variant( value:T )
	Local box:=New _Box<T>,result:Variant
	box.value=value
	result._type=Typeof<T>
	result._content=box
	Return result
End

Function _FromVariant<T>:T( holder:Variant )
	Local box:=Cast<_Box<T>>( holder._content )
	If Not box holder._Refuse( Typeof<T> )
	Return box.value
End

Function _HeldObject:Object( holder:Variant )
	If Not holder Or holder._content Extends _AnyBox holder._Refuse( "an object" )
	Return holder._content
End

' A chain of functions is a tree of these.
Class _Pair<F>
	Field first:F,second:F
End

Function _Join()="built-in"
Function _Links()="built-in"

Function _Chain<F>:F( first:F,second:F )
	If first=Null Return second
	If second=Null Return first
	Local pair:=New _Pair<F>
	pair.first=first
	pair.second=second
	Return _Join( pair )
End

Function _Unchain<F>:F( chain:F,link:F )
	If chain=link Or chain=Null Return Null
	Local pair:=_Links( chain )
	Return pair ? _Unchain( pair.first,link )+_Unchain( pair.second,link ) Else chain
End

' A number has no members but those that extensions give it.
Class _Scalar<T>
End

' The members of every array.
Class _Array<T>
	' `GetSize( dimension )` gives the length of one dimension.
	Method GetSize()="built-in"
	' `CopyTo( target,offset,targetOffset,count )` copies elements to another array.
	Method CopyTo()="built-in"
	' The number of elements, in all dimensions.
	Property Length:Int()
		Return _Count( Self )
	End
	' A pointer to the first element.
	Property Data:T Ptr()
		Return Self ? Varptr Self[0] Else Null
	End
	Method _CopyTo( target:T[],start:Int,targetStart:Int,count:Int )
		If (start|targetStart|count)<0 Or count>Length-start Or count>target.Length-targetStart
			_Fail( "cannot copy "+count+" elements from "+start+" of "+Length+" to "+targetStart+" of "+target.Length )
		End
		If count _Move( target,targetStart,Self,start,count )
	End
	' A copy of the elements from `from` to just before `upTo`. A negative bound counts from the end.
	Method Slice:T[]( from:Int,upTo:Int=$7FFFFFFF )
		from=_Bound( from,0,Length )
		Local slice:=New T[_Bound( upTo,from,Length )-from]
		If slice _Move( slice,0,Self,from,slice.Length )
		Return slice
	End
	' A copy of another length.
	Method Resize:T[]( length:Int )
		Local resized:=New T[length]
		If resized And Self _Move( resized,0,Self,0,Min( length,Length ) )
		Return resized
	End
End

' Text in UTF-16. It never changes; `s[i]` gives a code unit.
Class _String
	' A string of one code unit.
	Function FromChar:String( code:Int )="str16.of_unit"
	' The text, `count` times over.
	Method Dup:String( count:Int )="str16.repeat"
	' A copy with every `old` replaced.
	Method Replace:String( old:String,replacement:String )="str16.replace"
	' Changes only the ASCII letters.
	Method ToUpper:String()="str16.ascii_upper"
	' Changes only the ASCII letters.
	Method ToLower:String()="str16.ascii_lower"
	Method _Slice:String( from:Int,upTo:Int )="str16.slice"
	Method _Find:Int( part:String,from:Int )="str16.find"
	Method _FindLast:Int( part:String,last:Int )="str16.find_last"
	Function FromChars:String( codes:Int[] )
		Local units:=New String[codes.Length]
		For Local i:=0 Until codes.Length
			units[i]=FromChar( codes[i] )
		Next
		Return "".Join( units )
	End
	Property Length:Int()
		Return _Units( Self )
	End
	' Reads UTF-8, up to a zero byte.
	Function FromCString:String( bytes:Void Ptr,most:Int=$7FFFFFFF )
		Return bytes ? _Decode( _Gather( bytes,most,0 ) ) Else ""
	End

	' Writes as much as fits in UTF-8, and a zero byte if there is room for it.
	Method ToCString( target:Void Ptr,room:Int )
		Local bytes:=_Encode( Self+FromChar( 0 ) )
		_Scatter( target,bytes,Min( room,_Units( bytes ) ) )
	End

	Property CStringLength:Int()
		Return Utf8Length
	End

	Property Utf8Length:Int()
		Return _Units( _Encode( Self ) )
	End
	' The first position of `part`, or -1.
	Method Find:Int( part:String,from:Int=0 )
		Return _Find( part,Max( from,0 ) )
	End
	' The last position of `part`, or -1.
	Method FindLast:Int( part:String,from:Int=0 )
		' Ever longer ends are searched, so that what lies before `from` is never read.
		Local start:=Length+1,reach:=Long( part.Length )+64
		While start>Max( from,0 )
			start=Int( Max( Long( Max( from,0 ) ),Length-reach ) )
			Local found:=_Slice( start,Length )._FindLast( part,Length )
			If found>=0 Return start+found
			reach*=4
		End
		Return -1
	End
	Method Contains:Bool( part:String )
		Return _Find( part,0 )>=0
	End
	Method StartsWith:Bool( part:String )
		Return _Slice( 0,part.Length )=part
	End
	Method EndsWith:Bool( part:String )
		Return _Slice( Max( Length-part.Length,0 ),Length )=part
	End
	' The text from `from` to just before `upTo`. A negative bound counts from the end.
	Method Slice:String( from:Int,upTo:Int=$7FFFFFFF )
		from=_Bound( from,0,Length )
		Return _Slice( from,_Bound( upTo,from,Length ) )
	End
	' The first `count` units.
	Method Left:String( count:Int )
		Return Slice( 0,count )
	End
	' The last `count` units.
	Method Right:String( count:Int )
		Return Slice( -count )
	End
	' Up to `count` units, from `from` on.
	Method Mid:String( from:Int,count:Int )
		Return Slice( from,from+count )
	End
	' A copy whose first letter is in upper case.
	Method Capitalize:String()
		Return _Slice( 0,1 ).ToUpper()+_Slice( 1,Length )
	End
	Method TrimStart:String()
		Local from:=0
		While from<Length And Self[from]<=32
			from+=1
		End
		Return _Slice( from,Length )
	End
	Method TrimEnd:String()
		Local upTo:=Length
		While upTo And Self[upTo-1]<=32
			upTo-=1
		End
		Return _Slice( 0,upTo )
	End
	' A copy without the blanks at both ends.
	Method Trim:String()
		Return TrimStart().TrimEnd()
	End
	' The pieces between separators.
	Method Split:String[]( separator:String )
		Local count:=Length
		If separator count=(Length-Replace( separator,"" ).Length)/separator.Length+1
		Local pieces:=New String[count],from:=0
		For Local i:=0 Until count
			Local upTo:=i=count-1 ? Length Else (separator ? _Find( separator,from ) Else from+1)
			pieces[i]=_Slice( from,upTo )
			from=upTo+separator.Length
		Next
		Return pieces
	End
	' The pieces, with this text between them.
	Method Join:String( pieces:String[] )
		Return pieces ? _JoinRange( pieces,0,pieces.Length ) Else ""
	End
	' Joining halves copies each unit only a logarithmic number of times.
	Method _JoinRange:String( pieces:String[],from:Int,count:Int )
		If count=1 Return pieces[from]
		Return _JoinRange( pieces,from,count/2 )+Self+_JoinRange( pieces,from+count/2,count-count/2 )
	End
End

