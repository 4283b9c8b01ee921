Namespace std.collections

Alias IntMap<V>:Map<Int,V>
Alias FloatMap<V>:Map<Float,V>
Alias StringMap<V>:Map<String,V>

Function _HashFind<S,K>:Int( slots:S[],key:K )="hash.find"
Function _HashAdd<S,K>:Int( slots:S[],key:K )="hash.add"

' The nodes form a ring through the head, in the order of their keys, and an AVL tree finds a key's
' place in it.
'
' Integers and strings are found by their hash instead. Their new nodes wait, unsorted, at the end of
' the ring until something asks for the order, and the tree is built only if it is then worth having.

' Values by key. `Eachin` visits its nodes in the order of their keys.
Class Map<K,V>
	Field _root:Node,_head:=New Node,_count:Int
	Field _slots:_Slot[]
	Field _unsorted:Node,_unsortedCount:Int

	' Open addressing with linear probing. `hash` is 0 if the slot is free.
	Struct _Slot
		Field hash:Int,key:K,node:Node
	End

	' One entry.
	Class Node
		' `_height` is 0 while the node is unsorted.
		Field _key:K,_value:V,_left:Node,_right:Node,_height:Int,_next:Node=Self,_previous:Node=Self
		Method _LinkBefore( above:Node )
			_next=above
			_previous=above._previous
			_previous._next=Self
			above._previous=Self
		End
		Property Key:K()
			Return _key
		End
		Property Value:V()
			Return _value
		Setter( value:V )
			_value=value
		End
		Method _Measured:Node()
			_height=Max( _left?._height,_right?._height )+1
			Return Self
		End
		Method _RaiseLeft:Node()
			Local top:=_left
			_left=top._right
			top._right=_Measured()
			Return top._Measured()
		End
		Method _RaiseRight:Node()
			Local top:=_right
			_right=top._left
			top._left=_Measured()
			Return top._Measured()
		End
		Property _Lean:Int()
			Return _right?._height-_left?._height
		End
		Method _Balanced:Node()
			Local lean:=_Lean
			If lean<-1
				If _left._Lean>0 _left=_left._RaiseRight()
				Return _RaiseLeft()
			Else If lean>1
				If _right._Lean<0 _right=_right._RaiseLeft()
				Return _RaiseRight()
			End
			Return _Measured()
		End
		Method _WithoutFirst:Node()
			If Not _left Return _right
			_left=_left._WithoutFirst()
			Return _Balanced()
		End
	End

	Struct Iterator
		Field _map:Map,_head:Node,_node:Node
		Property AtEnd:Bool()
			Return _node=_head
		End

		Property Valid:Bool()
			Return Not AtEnd
		End
		Property Current:Node()
			If AtEnd _Fail( "the iterator is at its end" )
			Return _node
		End
		Method Bump()
			If _map._unsorted _map._Sort()
			_node=_node._next
		End
		Method All:Iterator()
			Return Self
		End
	End

	Struct KeyIterator
		Field _map:Map,_head:Node,_node:Node
		Property AtEnd:Bool()
			Return _node=_head
		End

		Property Valid:Bool()
			Return Not AtEnd
		End
		Property Current:K()
			If AtEnd _Fail( "the iterator is at its end" )
			Return _node._key
		End
		Method Bump()
			If _map._unsorted _map._Sort()
			_node=_node._next
		End
		Method All:KeyIterator()
			Return Self
		End
	End

	Struct ValueIterator
		Field _map:Map,_head:Node,_node:Node
		Property AtEnd:Bool()
			Return _node=_head
		End

		Property Valid:Bool()
			Return Not AtEnd
		End
		Property Current:V()
			If AtEnd _Fail( "the iterator is at its end" )
			Return _node._value
		End
		Method Bump()
			If _map._unsorted _map._Sort()
			_node=_node._next
		End
		Method All:ValueIterator()
			Return Self
		End
	End

	Alias MapKeys:KeyIterator,MapValues:ValueIterator

	Method _Start<I>:I()
		If _unsorted _Sort()
		Local start:I
		start._map=Self
		start._head=_head
		start._node=_head._next
		Return start
	End
	Method All:Iterator()
		Return _Start<Iterator>()
	End
	' For `Eachin`.
	Property Keys:KeyIterator()
		Return _Start<KeyIterator>()
	End
	' For `Eachin`.
	Property Values:ValueIterator()
		Return _Start<ValueIterator>()
	End
	Property Empty:Bool()
		Return _count=0
	End
	Method Count:Int()
		Return _count
	End
	Method Clear()
		_root=Null
		_head=New Node
		_count=0
		_slots=Null
		_unsorted=Null
		_unsortedCount=0
	End
	Method Copy:Map()
		Local copy:=New Map
		For Local node:=Eachin Self
			copy.Set( node._key,node._value )
		Next
		Return copy
	End
	Method _Find:Node( key:K ) Where K Implements IIntegral Or K=String
		Local slot:=_HashFind( _slots,key )
		Return slot<0 ? Null Else _slots[slot].node
	End
	Method _Find:Node( key:K ) Where Not (K Implements IIntegral Or K=String)
		Local node:=_root
		While node
			Local order:=key<=>node._key
			If order=0 Exit
			node=order<0 ? node._left Else node._right
		End
		Return node
	End
	' `above` is the node with the least key that is greater than all in the tree.
	Method _Insert:Node( tree:Node,above:Node,node:Node )
		If Not tree
			node._LinkBefore( above )
			node._height=1
			Return node
		Else If (node._key<=>tree._key)<0
			tree._left=_Insert( tree._left,tree,node )
		Else
			tree._right=_Insert( tree._right,above,node )
		End
		Return tree._Balanced()
	End
	Method _Delete:Node( tree:Node,node:Node )
		If tree=node
			If Not node._right Return node._left
			tree=node._next
			tree._right=node._right._WithoutFirst()
			tree._left=node._left
		Else If (node._key<=>tree._key)<0
			tree._left=_Delete( tree._left,node )
		Else
			tree._right=_Delete( tree._right,node )
		End
		Return tree._Balanced()
	End
	Method _Enter( node:Node ) Where Not (K Implements IIntegral Or K=String)
		_root=_Insert( _root,_head,node )
	End
	Method _Enter( node:Node ) Where K Implements IIntegral Or K=String
		If 2*_count>=_slots.Length _Rehash( Max( 8,2*_slots.Length ) )
		Local slot:=_HashAdd( _slots,node._key )
		_slots[slot].node=node
		node._LinkBefore( _head )
		If Not _unsorted _unsorted=node
		_unsortedCount+=1
	End
	Method _Forget( key:K ) Where Not (K Implements IIntegral Or K=String)
	End
	Method _Forget( key:K ) Where K Implements IIntegral Or K=String
		Local slots:=_slots,mask:=slots.Length-1,hole:=_HashFind( slots,key ),slot:=(hole+1)&mask
		' Move back each later entry of the run that the hole would cut off from its first choice.
		While slots[slot].hash
			If ((slot-slots[slot].hash)&mask)>=((slot-hole)&mask)
				slots[hole]=slots[slot]
				hole=slot
			End
			slot=(slot+1)&mask
		End
		Local free:_Slot
		slots[hole]=free
	End
	Method _Rehash( size:Int )
		Local old:=_slots,slots:=New _Slot[size]
		For Local from:=0 Until old.Length
			If Not old[from].hash Continue
			Local slot:=old[from].hash&(size-1)
			While slots[slot].hash
				slot=(slot+1)&(size-1)
			End
			slots[slot]=old[from]
		Next
		_slots=slots
	End
	' Many nodes are sorted among themselves and merged into the ring; a few go through the tree.
	Method _Sort()
		Local node:=_unsorted,count:=_unsortedCount
		_head._previous._next=Null
		_head._previous=node._previous
		_head._previous._next=_head
		If count>=_count/16
			_root=Null
			node=_TakeSorted( count )
			Local above:=_head._next
			While node
				While above<>_head And (above._key<=>node._key)<0
					above=above._next
				End
				Local following:=node._next
				node._LinkBefore( above )
				node._height=1
				node=following
			End
		Else
			If Not _root
				_unsorted=_head._next
				_root=_TakeTree( _count-count )
			End
			While node
				Local following:=node._next
				_root=_Insert( _root,_head,node )
				node=following
			End
		End
		_unsorted=Null
		_unsortedCount=0
	End
	' These two take that many nodes, from `_unsorted` on. The first chains them in order by `_next`.
	Method _TakeSorted:Node( count:Int )
		Local first:=_unsorted
		If count=1
			_unsorted=first._next
			first._next=Null
			Return first
		End
		Local left:=_TakeSorted( count/2 ),right:=_TakeSorted( count-count/2 ),last:Node
		While left And right
			Local least:=left
			If (left._key<=>right._key)<0
				left=left._next
			Else
				least=right
				right=right._next
			End
			If last last._next=least Else first=least
			last=least
		End
		last._next=left ?Else right
		Return first
	End
	Method _TakeTree:Node( count:Int )
		If Not count Return Null
		Local left:=_TakeTree( count/2 ),top:=_unsorted
		_unsorted=top._next
		top._left=left
		top._right=_TakeTree( count-count/2-1 )
		Return top._Measured()
	End
	' These three serve the embedder.
	Method _keys:K[]()
		Local all:=New K[_count],count:=0
		For Local key:=Eachin Keys
			all[count]=key
			count+=1
		Next
		Return all
	End
	Method _find_value:V( key:K )
		Return Get( key )
	End
	Method _put_value( key:K,value:V )
		Set( key,value )
	End
	Method Contains:Bool( key:K )
		Return _Find( key )
	End
	Operator[]:V( key:K ) Where K Implements IIntegral Or K=String
		Local slot:=_HashFind( _slots,key ),none:V
		Return slot<0 ? none Else _slots[slot].node._value
	End
	Operator[]:V( key:K ) Where Not (K Implements IIntegral Or K=String)
		Return _Find( key )?._value
	End
	Operator[]=( key:K,value:V ) Where K Implements IIntegral Or K=String
		Local slot:=_HashFind( _slots,key )
		If slot>=0 _slots[slot].node._value=value Else _AddNew( key,value )
	End
	Operator[]=( key:K,value:V ) Where Not (K Implements IIntegral Or K=String)
		Set( key,value )
	End
	' The value, or Null if the key is absent. So is `map[key]`.
	Method Get:V( key:K )
		Return Self[key]
	End
	Method _AddNew:Bool( key:K,value:V )
		Local node:=New Node
		node._key=key
		node._value=value
		_Enter( node )
		_count+=1
		Return True
	End
	' Adds an entry, or replaces its value. Gives whether the key is new.
	Method Set:Bool( key:K,value:V )
		Local node:=_Find( key )
		If Not node Return _AddNew( key,value )
		node._value=value
		Return False
	End
	' Adds an entry only if the key is absent. Gives whether it was.
	Method Add:Bool( key:K,value:V )
		Return Not Contains( key ) And _AddNew( key,value )
	End
	' Replaces a value only if the key is present. Gives whether it was.
	Method Update:Bool( key:K,value:V )
		Local node:=_Find( key )
		node?._value=value
		Return node
	End
	' Gives whether the key was present.
	Method Remove:Bool( key:K )
		Local node:=_Find( key )
		If Not node Return False
		_Forget( key )
		If node._height
			' An iterator may be on this node, and must go on from it in order.
			If _unsorted _Sort()
			If _root _root=_Delete( _root,node )
		Else
			_unsortedCount-=1
			If node=_unsorted _unsorted=_unsortedCount ? node._next Else Null
		End
		node._previous._next=node._next
		node._next._previous=node._previous
		_count-=1
		Return True
	End
End

