Namespace std.collections

' What `AddAll` and `Append` take: anything with `All()` for `Eachin`.
Interface IContainer<T>
End

Interface IIterator<T>
End

Function _Ascending<T>:Int( x:T,y:T )
	Return (x<=>y)<=>0
End

Function _Descending<T>:Int( x:T,y:T )
	Return (y<=>x)<=>0
End

Function _IsSame<A,B>:Bool( a:A,b:B ) Where A Extends B
	Return a=b
End

Function _IsSame<A,B>:Bool( a:A,b:B ) Where Not (A Extends B)
	Return False
End
