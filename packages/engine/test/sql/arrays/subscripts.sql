CREATE TABLE grids (list int[], grid int[]);
INSERT INTO grids VALUES ('[2:4]={20,30,40}', '{{1,2,3},{4,5,6}}');
--| INSERT 1

-- Reading outside the bounds gives null, and a slice is cut to them.
SELECT list[2] AS a, list[1] AS b, grid[2][3] AS c, grid[1] AS d, list[NULL] AS e FROM grids;
--| a:int4 | b:int4 | c:int4 | d:int4 | e:int4
--| 20 | ∅ | 6 | ∅ | ∅
SELECT list[3:] AS a, list[:9] AS b, list[4:3] AS c, grid[2:2][2:] AS d, grid[2][2:2] AS e FROM grids;
--| a:1007 | b:1007 | c:1007 | d:1007 | e:1007
--| {30,40} | {20,30,40} | {} | {{5,6}} | {{2},{5}}

-- An array of one dimension grows either way, with nulls in the gap.
UPDATE grids SET list[0] = 0 RETURNING list;
--| list:1007
--| [0:4]={0,NULL,20,30,40}
--| UPDATE 1
UPDATE grids SET list[6:7] = '{60,70,80}' RETURNING list;
--| list:1007
--| [0:7]={0,NULL,20,30,40,NULL,60,70}
--| UPDATE 1
UPDATE grids SET grid[1:2][2:2] = '{8,9}' RETURNING grid;
--| grid:1007
--| {{1,8,3},{4,9,6}}
--| UPDATE 1
UPDATE grids SET grid[3][1] = 0;
--| ERROR 2202E
UPDATE grids SET grid[1] = 0;
--| ERROR 2202E
UPDATE grids SET list[1:3] = '{1}';
--| ERROR 2202E
UPDATE grids SET list[NULL] = 1;
--| ERROR 22004
UPDATE grids SET list[2000000000] = 1;
--| ERROR 54000

-- A null array takes the shape of the first assignment.
UPDATE grids SET list = NULL, grid = NULL;
--| UPDATE 1
UPDATE grids SET list[:2] = '{1,2}';
--| ERROR 2202E
UPDATE grids SET list[5] = 1, grid[0:1][1:1] = '{1,2}' RETURNING list, grid;
--| list:1007 | grid:1007
--| [5:5]={1} | [0:1][1:1]={{1},{2}}
--| UPDATE 1
