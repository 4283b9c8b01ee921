Struct Pair
	Field a:Int,b:String
End

Function Escape:Int Ptr( n:Int )
	Return Varptr n
End

Function Main()
	Local first:=Escape( 1 ),second:=Escape( 2 )
	first[0]+=10
	Print first[0]+" "+second[0]
	Local pairs:=New Pair[2],p:=pairs.Data
	(p+1)->b="last"
	Local opaque:Void Ptr=p+1,other:Void Ptr=Varptr pairs[1]
	Print Cast<Pair Ptr>( opaque )->b+" "+(opaque=other)
	Print p[2].a
End
