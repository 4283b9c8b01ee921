' Results that mx2cc leaves to C++.
Function Note:Int( n:Int )
	Print "note "+n
	Return n
End

Function Main()
	Local least:=-2147483648,zero:=0.0,wide:Double=1e30
	Print 2147483647+1
	Print (least/-1)+" "+(least Mod -1)
	Print (1 Shl 33)+" "+(1:Long Shl 33)+" "+(-8 Shr 65)
	Print Int( wide )+" "+Long( wide )+" "+ULong( wide )+" "+ULong( -1.0 )+" "+Int( zero/zero )
	Print zero/zero
	Print Byte( 200 )+" "+Int( 1e-5 )+" "+True
	Print Note( 1 )-Note( 2 )
	Local a:=New Int[1],b:=New Int[1]
	Print (a=b)+" "+(a=a)+" "+(New Int[0]=Null)
	Print "abc".Replace( "","x" )+"abc".Dup( -1 )
	Local x:=5
	If True
		Local x:=x+1
		Print x
	End
End
